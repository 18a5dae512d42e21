"""Numbers as text, rounded the way a student rounds them."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal

import numpy as np
from numpy.typing import ArrayLike

from .types import Matrix

DECIMALS = 6
_HALF_UP = Context(prec=40, rounding=ROUND_HALF_UP)


def number(value: float, decimals: int = DECIMALS) -> str:
    """At most `decimals` places, halves rounded away from zero, and never "-0"."""
    if not math.isfinite(value):
        return str(float(value))
    if value == 0:
        return "0"
    if abs(value) >= 1e10 or abs(value) < max(1e-4, 0.5 * 10.0**-decimals):
        places = decimals if abs(value) > 1 else max(2, decimals - 4)
        mantissa, exponent = f"{value:.{places}e}".split("e")
        return f"{_without_trailing_zeros(mantissa)}e{int(exponent)}"
    # Dropping the last bits first makes 0.12499999999999 round like the 0.125 it stands for.
    cleaned = Decimal(f"{value:.{min(decimals + 5, 20)}f}")
    return _without_trailing_zeros(f"{_HALF_UP.quantize(cleaned, Decimal(10) ** -decimals):f}")


def point(value: ArrayLike, decimals: int = DECIMALS, most: int = 8) -> str:
    """A number, or a vector in brackets with the middle of a long one left out."""
    entries = np.ravel(np.asarray(value, dtype=float))
    if entries.size == 1:
        return number(entries[0], decimals)
    if entries.size <= most:
        texts = [number(entry, decimals) for entry in entries]
    else:
        first, last = entries[: most - 3], entries[-2:]
        texts = [*(number(v, decimals) for v in first), "…", *(number(v, decimals) for v in last)]
    return f"({', '.join(texts)})"


def rows(matrix: Matrix, decimals: int = DECIMALS) -> str:
    """A small matrix, or a few points, row by row."""
    if matrix.shape[1] > 4:
        return " × ".join(map(str, matrix.shape))
    return " ".join(point(row, decimals) for row in matrix)


def told_apart(left: float, right: float, decimals: int = DECIMALS) -> tuple[str, str]:
    """Two compared numbers, with extra places where rounding would make them look equal."""
    for places in range(decimals, 17):
        texts = number(left, places), number(right, places)
        if texts[0] != texts[1]:
            return texts
    return number(left, decimals), number(right, decimals)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def default_names(n: int) -> tuple[str, ...]:
    return ("x",) if n == 1 else tuple(f"x{i + 1}" for i in range(n))


def _without_trailing_zeros(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text
