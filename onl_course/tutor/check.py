"""Marks a calculation done by hand."""

from dataclasses import dataclass
from html import escape
from typing import Any, NamedTuple

import numpy as np

from ..core import arguments, notation
from ..core.errors import InputError, wrong_argument
from ..core.result import Result
from .calculator import MISTAKES, Calculator
from .reading import best_reading, recipe_for
from .sheet import Mark, Rows
from .typed_rows import places, read_rows


class Slip(NamedTuple):
    iteration: int
    quantity: str


@dataclass(frozen=True, repr=False, eq=False)
class Feedback:
    """Shown, it says where the first error is. `hint` and then `answer` say more.

    Attributes
    ----------
    correct : bool
        Whether no error was found.
    score : float
        The share of the entries that are right. A slip that is carried on costs once.
    first_error : None, or with ``iteration`` and ``quantity``
    mistake : str or None
        A known mistake, if making it gives just these numbers.
    needs_decimals : bool
        Whether some entries could not be judged. They count neither way.
    """

    mistake: str | None
    _marks: tuple[Mark, ...]
    _run: Result
    _decimals: int

    @property
    def correct(self) -> bool:
        return not self._errors

    @property
    def score(self) -> float:
        right = sum(mark.verdict == "right" for mark in self._marks)
        return right / max(1, right + len(self._errors))

    @property
    def first_error(self) -> Slip | None:
        return Slip(*self._errors[0][:2]) if self._errors else None

    @property
    def needs_decimals(self) -> bool:
        return any(mark.verdict == "unjudged" for mark in self._marks)

    def hint(self) -> str:
        """How the first wrong quantity is found, without its value."""
        if not self._errors:
            return "There is no error to give a hint on."
        k, name = self._errors[0][:2]
        earlier = "Any slip may also lie in working that you did not enter, so enter more of it."
        return f"{name} in iteration {k}: {recipe_for(self._run).quantities[name]} {earlier}"

    def answer(self) -> str:
        """What the first wrong quantity should be, given the entries before it."""
        if not self._errors:
            return "There is no error to correct."
        k, name, given, expected, _ = self._errors[0]
        if expected is None:
            return f"Iteration {k} has no {name}."
        return (
            f"{name} in iteration {k} should be {self._text(expected)}, "
            f"and you have {self._text(given)}."
        )

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return "\n".join([*self._verdict(), *self._grid()])

    def _repr_html_(self) -> str:
        verdict, *rest = map(escape, [*self._verdict(), *self._grid()])
        return f"<p><strong>{verdict}</strong><br>{'<br>'.join(rest)}</p>"

    @property
    def _errors(self) -> list[Mark]:
        return [mark for mark in self._marks if mark.verdict == "wrong"]

    def _verdict(self) -> list[str]:
        lines, run = [], self._run
        if self._errors:
            k, name = self._errors[0][:2]
            lines += [
                f"The first error is {name} in iteration {k}.",
                *[self.mistake] * bool(self.mistake),
            ]
            lines.append(
                "The rest is marked from your own numbers. Ask for .hint(), and then .answer()."
            )
        elif not self.needs_decimals:
            lines.append(f"All correct, to {notation.counted(self._decimals, 'decimal')}.")
        if self.needs_decimals and not self._errors:
            lines.append(
                f"With {notation.counted(self._decimals, 'decimal')}, "
                "rounding leaves too little to judge the entries marked ?. Use more."
            )
        if run.success and max(mark.iteration for mark in self._marks) > run.nit:
            lines.append(f"The stopping test was already met after iteration {run.nit}.")
        return [line for line in lines if line]

    def _grid(self) -> list[str]:
        signs = {"right": "✓", "wrong": "✗", "unjudged": "?"}
        return [
            f"Iteration {k}: "
            + ", ".join(f"{m.quantity} {signs[m.verdict]}" for m in self._marks if m.iteration == k)
            for k in sorted({mark.iteration for mark in self._marks})
        ]

    def _text(self, entry: Any) -> str:
        if isinstance(entry, str):
            return repr(entry)
        return (notation.rows if np.ndim(entry) == 2 else notation.point)(entry, self._decimals)


def check(run: Result, rows: Any, *, decimals: int | None = None) -> Feedback:
    """Mark a hand calculation, find its first error, and say what caused it if that is known.

    Parameters
    ----------
    run : Result
        The same problem, as the library solved it.
    rows : list of dicts
        One for each iteration from the first, with any of the quantities in the run's table.
        Numbers may be text, such as "0,5" or "(1; 2,5)". ``{"k": 0, ...}`` gives the start.
    decimals : int, optional
        How many you rounded to. By default, the most that any of your numbers shows.

    Returns
    -------
    Feedback: ``correct``, ``score``, ``first_error``, ``mistake``, ``hint()`` and ``answer()``.

    Examples
    --------
    >>> from onl_course import dsc
    >>> run = dsc("x(40 - 2x)^2", 5, delta=1, M=0.5, tol=0.5, maximize=True)
    >>> check(run, [{"x": "6,8"}, {"x": 6.67}], decimals=2).first_error
    Slip(iteration=1, quantity='x')
    """
    if not isinstance(run, Result):
        raise wrong_argument("run", run, 'what a method returned, such as onl.dsc("x^2", 3)')
    if run.initial is None:
        raise InputError(f"This run has no step to check. {run.message}")
    read = read_rows(rows, recipe_for(run))
    decimals = places(read) if decimals is None else arguments.whole("decimals", decimals, 0, 15)
    calculator = Calculator(run)
    marks = best_reading(run, calculator, read, decimals)
    return Feedback(_diagnosis(run, calculator, read, decimals, marks), tuple(marks), run, decimals)


def _diagnosis(
    run: Result, calculator: Calculator, rows: Rows, decimals: int, marks: list[Mark]
) -> str | None:
    """The mistake whose replay gives all of the student's numbers, through the faulty iteration."""
    k = next((mark.iteration for mark in marks if mark.verdict == "wrong"), None)
    if k is None:
        return None
    so_far = {j: row for j, row in rows.items() if j <= k}
    known = {name: MISTAKES[name] for name in calculator.possible_mistakes()} | recipe_for(
        run
    ).mistakes
    # It may have been made all along, or only now, or just before and show only now.
    for when in dict.fromkeys([range(k + 1), range(k, k + 1), range(max(0, k - 1), k)]):
        for name, words in known.items():
            replayed = best_reading(run, calculator, so_far, decimals, (name, when), most=6)
            if all(mark.verdict == "right" for mark in replayed):
                return words
    return None
