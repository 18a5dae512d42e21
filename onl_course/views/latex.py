"""Numbers, points and matrices as LaTeX, for worked solutions."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..core import notation
from ..core.types import Matrix, Vector, norm

_LONGEST = 6


@dataclass(frozen=True)
class Latex:
    decimals: int = notation.DECIMALS

    def __call__(self, value: float) -> str:
        return _typeset(notation.number(value, self.decimals))

    def factor(self, value: float) -> str:
        """A number that follows a sign, so bracketed if it has one of its own."""
        text = self(value)
        return rf"\left({text}\right)" if text.startswith("-") or r"\times" in text else text

    def point(self, x: ArrayLike) -> str:
        return point(_abridged(self.entries(x), r"\dots"))

    def column(self, x: ArrayLike) -> str:
        entries = self.entries(x)
        return (
            self.factor(float(np.ravel(x)[0]))
            if len(entries) == 1
            else column(_abridged(entries, r"\vdots"))
        )

    def vector(self, x: ArrayLike) -> str:
        """A column that ends a calculation, so that a single number needs no brackets."""
        return self.column(x) if np.size(x) > 1 else self.point(x)

    def row(self, x: ArrayLike) -> str:
        return matrix([_abridged(self.entries(x), r"\dots")]) if np.size(x) > 1 else self.column(x)

    def matrix(self, values: Matrix) -> str:
        if len(values) > _LONGEST:
            return rf"\left[{len(values)} \times {len(values)} \text{{ matrix}}\right]"
        return matrix(self.entries(row) for row in values)

    def length(self, x: Vector) -> str:
        """‖x‖ worked out."""
        squares = " + ".join(
            _abridged([f"{self.factor(entry)}^2" for entry in _clean(x)], r"\dots")
        )
        return chain(rf"\sqrt{{{squares}}}", self(norm(x))) if x.size > 1 else self(norm(x))

    def dot(self, u: Vector, v: Vector) -> str:
        """uᵀv with the numbers put in."""
        pairs = zip(_clean(u), _clean(v), strict=True)
        products = [rf"{self.factor(a)} \cdot {self.factor(b)}" for a, b in pairs]
        return " + ".join(_abridged(products, r"\dots"))

    def entries(self, x: ArrayLike) -> list[str]:
        return [self(entry) for entry in _clean(x)]

    def compare(self, left_name: str, left: float, right_name: str, right: float) -> str:
        """ "a = 1 < b = 2", with the true relation and enough digits to show it."""
        relation = "<" if left < right else ">" if left > right else "="
        return self.relate(left_name, left, relation, right_name, right)

    def relate(
        self, left_name: str, left: float, relation: str, right_name: str, right: float
    ) -> str:
        if relation in "<>":
            first, second = map(_typeset, notation.told_apart(left, right, self.decimals))
        else:
            first, second = self(left), self(right)
        if relation == "=":
            return f"{left_name} = {right_name} = {first}"
        return rf"{left_name} = {first} \;{relation}\; {right_name} = {second}"

    def at_most(
        self, left_name: str, left: float, right_name: str, right: float, holds: bool
    ) -> str:
        return self.relate(left_name, left, r"\le" if holds else ">", right_name, right)


def point(entries: list[str]) -> str:
    return entries[0] if len(entries) == 1 else r"\left(" + r",\ ".join(entries) + r"\right)"


def column(entries: Iterable[str]) -> str:
    return matrix([entry] for entry in entries)


def matrix(rows: Iterable[Iterable[str]], kind: str = "bmatrix") -> str:
    body = r" \\ ".join(" & ".join(row) for row in rows)
    return rf"\begin{{{kind}}} {body} \end{{{kind}}}"


def chain(*sides: str) -> str:
    """ "a = b = c", without a side that only repeats the one before."""
    return " = ".join(side for i, side in enumerate(sides) if not i or side != sides[i - 1])


def abridged_lines(lines: list[str], most: int = _LONGEST) -> list[str]:
    return lines if len(lines) <= most else [*lines[:2], "…", *lines[-2:]]


def bullets(items: Iterable[str]) -> str:
    return "\n".join(f"- {item}" for item in items)


def plain(text: str) -> str:
    """Text that Markdown must leave as it is."""
    return re.sub(r"([*$<]|(?<!\w)_)", r"\\\1", text)


def _clean(x: ArrayLike) -> list[float]:
    """An entry that is only round-off beside the others is 0, as it would be on paper."""
    entries = [float(entry) for entry in np.ravel(x)]
    noise = 1e-12 * min(1, max(map(abs, entries), default=0))
    return [0.0 if abs(entry) < noise else entry for entry in entries]


def _abridged(entries: list[str], dots: str) -> list[str]:
    return entries if len(entries) <= _LONGEST else [*entries[:3], dots, entries[-1]]


def _typeset(text: str) -> str:
    if not math.isfinite(float(text)):
        return {"inf": r"\infty", "-inf": r"-\infty"}.get(text, r"\text{undefined}")
    mantissa, _, exponent = text.partition("e")
    if not exponent:
        return text
    ten = f"10^{{{exponent}}}"
    return mantissa[:-1] + ten if mantissa in ("1", "-1") else rf"{mantissa} \times {ten}"
