"""What the hand check tells the student."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape
from typing import NamedTuple

import numpy as np

from ..core import notation
from ..core.types import Vector
from .entry import Entry, Mark
from .layout import Reading
from .recipe import Recipe

_SIGNS = {"right": "✓", "wrong": "✗", "unjudged": "?"}
_MOST_DECIMALS_SHOWN = 10


class Slip(NamedTuple):
    iteration: int
    quantity: str


class Findings(NamedTuple):
    marks: tuple[Mark, ...]
    decimals: int | None  # as asked for
    recipe: Recipe
    notes: Sequence[str] = ()
    still_to_do: Slip | None = None
    # The working that leads to the first error. It takes replays to find, and only a hint needs it.
    untyped: Callable[[], Sequence[str]] = tuple
    may_be_rounding: bool = False
    mistake: str | None = None  # the key of a known one
    reading: Reading | None = None  # None if there are no rows yet

    @property
    def errors(self) -> list[Mark]:
        return [mark for mark in self.marks if mark.verdict == "wrong"]

    def rule(self) -> str:
        """How the first wrong quantity is found, and where else the slip may be."""
        rule = self.recipe.rules[self.errors[0].quantity]
        if not (untyped := self.untyped()):
            return rule
        symbols = ", ".join(self.recipe.quantities[key].symbol for key in untyped)
        return f"{rule} The slip may also lie in what you did not enter: {symbols}."


@dataclass(frozen=True, repr=False, eq=False)
class Feedback:
    """Shown, it says where the first error is. `hint` and then `answer` say more.

    Attributes
    ----------
    correct : bool
        Whether no error was found.
    finished : bool
        Whether it is correct, and also reaches the end of the run.
    score : float
        The share of the entries that are right. A slip that is carried on costs once.
    first_error : None, or with ``iteration`` and ``quantity``
    mistake : str or None
        A known mistake, if making it gives just these numbers.
    needs_decimals : bool
        Whether some entries could not be judged. They count neither way.
    """

    mistake: str | None
    _found: Findings

    @property
    def correct(self) -> bool:
        return not self._found.errors

    @property
    def finished(self) -> bool:
        return self.correct and not self.needs_decimals and not self._found.still_to_do

    @property
    def score(self) -> float:
        right = sum(mark.verdict == "right" for mark in self._found.marks)
        return right / max(1, right + len(self._found.errors))

    @property
    def first_error(self) -> Slip | None:
        return None if self.correct else Slip(*self._found.errors[0][:2])

    @property
    def needs_decimals(self) -> bool:
        return any(mark.verdict == "unjudged" for mark in self._found.marks)

    def hint(self) -> str:
        """How the first wrong quantity is found, without its value."""
        if not (slip := self.first_error):
            return "There is no error to give a hint on."
        return f"{self._found.recipe.named(*slip)}: {self._found.rule()}"

    def answer(self) -> str:
        """What the first wrong quantity should be, given the entries before it."""
        if self.correct:
            return "There is no error to correct."
        k, name, given, expected, *_ = self._found.errors[0]
        recipe = self._found.recipe
        if expected is None:
            return recipe.lacks(k, name)
        if isinstance(given, Entry) and not isinstance(expected, str):
            decimals = max(2, self._found.decimals or 0, given.finest_decimals)
            right, theirs = (
                numbers_text(numbers, decimals) for numbers in (expected, given.numbers)
            )
        else:
            right, theirs = repr(expected), repr(given)
        return f"{recipe.named(k, name)} should be {right}, and you have {theirs}."

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        return as_html(self._lines())

    def _lines(self) -> list[str]:
        found = self._found
        grid = [
            f"{found.recipe.row_name(k)}: "
            + ", ".join(
                f"{found.recipe.quantities[m.quantity].symbol} {_SIGNS[m.verdict]}"
                for m in found.marks
                if m.iteration == k
            )
            for k in sorted({mark.iteration for mark in found.marks})
        ]
        return [*self._diagnosis("Ask for .hint(), and then .answer()."), *grid]

    def _diagnosis(self, how_to_go_on: str) -> list[str]:
        found = self._found
        if slip := self.first_error:
            lines = [f"The first error is {found.recipe.named(*slip)}."]
            lines += [self.mistake] if self.mistake else []
            lines += [
                "It is close, so it may come from working that was kept to fewer digits."
            ] * found.may_be_rounding
            lines.append(f"The rest is marked from your own numbers. {how_to_go_on}".strip())
        else:
            lines = [self._verdict_without_error()]
        if short := [m for m in found.marks if m.verdict == "right" and m.digits_short]:
            listed = ", ".join(found.recipe.named(*m[:2]) for m in short[:4])
            lines.append(
                f"Right, but with fewer than the {found.decimals} decimals asked for: "
                f"{listed}{', …' if short[4:] else '.'}"
            )
        return [*lines, *found.notes]

    def _verdict_without_error(self) -> str:
        found = self._found
        unjudged = [mark.given for mark in found.marks if mark.verdict == "unjudged"]
        if unjudged and found.notes and all(isinstance(given, str) for given in unjudged):
            return "The entries marked ? could not be judged."
        if unjudged:
            return "Rounding leaves too little to judge the entries marked ?. Use more decimals."
        if blank := found.still_to_do:
            return f"Right so far. Still to do: {found.recipe.named(*blank)}."
        if found.decimals is None or any(mark.digits_short for mark in found.marks):
            return "All correct."
        return f"All correct, to {notation.counted(found.decimals, 'decimal')}."


def findings_in(feedback: Feedback) -> Findings:
    return feedback._found


def as_html(lines: list[str]) -> str:
    verdict, *rest = map(escape, lines)
    return f"<p><strong>{verdict}</strong><br>{'<br>'.join(rest)}</p>"


def numbers_text(numbers: Vector, decimals: int) -> str:
    write = notation.rows if np.ndim(numbers) == 2 else notation.point
    decimals = min(decimals, _MOST_DECIMALS_SHOWN)
    return write(np.where(np.abs(numbers) < 10.0**-decimals / 2, 0, numbers), decimals)
