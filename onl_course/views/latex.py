"""Numbers, points and matrices as LaTeX, for worked solutions."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..core import notation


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
        return point(self.entries(x))

    def column(self, x: ArrayLike) -> str:
        entries = self.entries(x)
        return self.factor(float(np.ravel(x)[0])) if len(entries) == 1 else column(entries)

    def entries(self, x: ArrayLike) -> list[str]:
        return [self(float(entry)) for entry in np.ravel(x)]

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


def bullets(items: Iterable[str]) -> str:
    return "\n".join(f"- {item}" for item in items)


def plain(text: str) -> str:
    """Text that Markdown must leave as it is."""
    return re.sub(r"([*$<]|(?<!\w)_)", r"\\\1", text)


def _typeset(text: str) -> str:
    if not math.isfinite(float(text)):
        return {"inf": r"\infty", "-inf": r"-\infty"}.get(text, r"\text{undefined}")
    mantissa, _, exponent = text.partition("e")
    if not exponent:
        return text
    ten = f"10^{{{exponent}}}"
    return mantissa[:-1] + ten if mantissa in ("1", "-1") else rf"{mantissa} \times {ten}"
