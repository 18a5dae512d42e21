"""Checks on arguments. Each returns the value in the form that the methods use."""

import difflib
import math
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from .errors import InputError, wrong_argument
from .types import Matrix, Vector

_PLAIN_NUMBER = re.compile(r"[0-9]{1,9}(\.[0-9]{1,12})?")
_BETWEEN_ROWS = re.compile(r"(?<=[)\]])\s*(?:[,;]\s*)?(?=[(\[])")


def real(name: str, value: Any, wanted: str = "a finite number") -> float:
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    if isinstance(value, str):
        if _PLAIN_NUMBER.fullmatch(value):  # as a slider gives, at each of its moves
            return float(value)
        from .formula.numbers import read_number

        return float(read_number(name, value))
    if isinstance(value, bool | bytes | list | tuple) or getattr(value, "shape", None):
        raise wrong_argument(name, value, wanted)
    try:
        converted = math.nan if np.iscomplexobj(value) else float(value)
    except (TypeError, ValueError, OverflowError):
        converted = math.nan
    if not math.isfinite(converted):
        raise wrong_argument(name, value, wanted)
    return converted


def positive(name: str, value: object) -> float:
    return _between(name, value, 0, math.inf, "a number greater than 0")


def fraction(name: str, value: object) -> float:
    return _between(name, value, 0, 1, f"a number with 0 < {name} < 1")


def non_negative(name: str, value: object) -> float:
    wanted = "a number that is 0 or greater"
    converted = real(name, value, wanted)
    if converted < 0:
        raise wrong_argument(name, value, wanted)
    return converted


def whole(name: str, value: object, least: int, most: float = math.inf) -> int:
    wanted = "a whole number" + (
        f", {least} or greater" if most == math.inf else f" from {least} to {most}"
    )
    converted = real(name, value, wanted)
    if not (converted.is_integer() and least <= converted <= most):
        raise wrong_argument(name, value, wanted)
    return int(converted)


def flag(name: str, value: Any) -> bool:
    if np.ndim(value) or value not in (True, False):
        raise wrong_argument(name, value, "True or False")
    return bool(value)


def one_of(name: str, value: object, options: Iterable[str]) -> str:
    names = list(options)
    if isinstance(value, str) and value in names:
        return value
    nearest = difflib.get_close_matches(str(value).lower(), names, n=1)
    hint = f" (the nearest is {nearest[0]!r})" if nearest else ""
    raise wrong_argument(name, value, f"one of {', '.join(map(repr, names))}{hint}")


def vector(name: str, value: Any) -> Vector:
    """A new float64 vector from a number, a sequence, or text such as "(1; 2,5)"."""
    wanted = "a finite number or a flat list of finite numbers"
    listed = entries(name, value)
    if not listed:
        raise wrong_argument(name, value, wanted)
    try:
        return np.array([real(name, entry) for entry in listed])
    except ValueError as error:
        raise wrong_argument(name, value, wanted) from error


def is_rows(value: Any) -> bool:
    """Whether this is several points, and not one."""
    if isinstance(value, str):
        return bool(_BETWEEN_ROWS.search(value)) and value.lstrip()[0] in "(["
    listed = entries("start", value)
    return any(np.iterable(entry) and not isinstance(entry, str) for entry in listed)


def listed_rows(name: str, value: Any) -> list[Any]:
    """The points of a list, or of text such as "(0, 0), (1, 0), (0, 1)", still as given."""
    if not isinstance(value, str):
        return entries(name, value.tolist() if hasattr(value, "tolist") else value)
    if not is_rows(value):
        return entries(name, value)
    text = value.strip()
    is_nested = text[1:].lstrip()[:1] in ("(", "[") and text[:-1].rstrip()[-1:] in (")", "]")
    return _BETWEEN_ROWS.split(text[1:-1] if is_nested else text)


def rows(name: str, value: Any, wanted: str) -> Matrix:
    """A new matrix, with a point in each row."""
    try:
        points = [vector(name, row) for row in listed_rows(name, value)]
    except InputError as error:
        raise wrong_argument(name, value, wanted) from error
    if len({point.size for point in points}) != 1:
        raise wrong_argument(name, value, wanted)
    return np.array(points)


def greater_than_one(name: str, value: object) -> float:
    return _between(name, value, 1, math.inf, "a number greater than 1")


def entries(name: str, value: Any) -> list[Any]:
    """The coordinates of a point, still in the types that they were given in."""
    if isinstance(value, str):
        from .formula.numbers import read_numbers

        return read_numbers(name, value)
    if isinstance(value, set | frozenset | dict | bytes):
        raise wrong_argument(name, value, "a number or an ordered list of numbers")
    try:
        return list(value)
    except TypeError:
        return [value]


def is_single_number(value: Any) -> bool:
    """Whether a valid point was given as a bare number, so that f expects one too."""
    return len(entries("start", value)) == 1 if isinstance(value, str) else np.ndim(value) == 0


def interval(name: str, value: object) -> tuple[float, float]:
    ends = vector(name, value).tolist()
    if len(ends) != 2 or not 0 < ends[1] - ends[0] < math.inf:
        raise wrong_argument(name, value, "an interval (a, b) with a < b")
    return ends[0], ends[1]


def _between(name: str, value: object, low: float, high: float, wanted: str) -> float:
    converted = real(name, value, wanted)
    if not low < converted < high:
        raise wrong_argument(name, value, wanted)
    return converted
