"""A question told in words, for which the student must first write f."""

from collections.abc import Callable
from copy import copy
from random import Random
from typing import NamedTuple, TypeAlias

import numpy as np

from ..core.errors import InputError
from ..core.formula.formula import Formula
from ..core.formula.sameness import match_formula
from ..core.match import Level
from .entry import Mark
from .feedback import Feedback, Findings, Slip, findings_in
from .recipe import FORMULA, Recipe


class Story(NamedTuple):
    text: str  # which says what the variables are, and what f is to measure
    variables: str
    f: str
    reasoning: str  # how f follows from the text, short of f itself
    start: float | list[float]
    interval: tuple[float, float] | None = None
    maximize: bool = False
    mistakes: tuple[tuple[str, str], ...] = ()  # each in words, and the formula that it gives
    may_be_negative: bool = False  # as places on a map may, and lengths and amounts may not

    def allows(self, run: object) -> bool:
        """Whether the calculation stays where the story makes sense."""
        steps = getattr(run, "steps", ())
        return self.may_be_negative or all(np.min(step.x) >= 0 for step in steps)

    def own_formula(self, typed: str) -> str:
        """The student's f, with the story's variables in the story's order."""
        formula = Formula.of(typed)
        if unknown := set(formula.names) - set(self.variables.split(", ")):
            raise InputError(f"Write f in {self.variables}, without {min(unknown)}.")
        return f"f({self.variables}) = {Formula.of(formula.expr).text}"

    def is_told_by(self, typed: str) -> bool:
        """To maximise f is to minimise -f, so either may be written."""
        return any(self._same(typed, f) for f in [self.f, *[f"-({self.f})"] * self.maximize])

    def with_formula(self, typed: str | None, recipe: Recipe, rest: Feedback | None) -> Feedback:
        """The feedback on the calculation, if there is one yet, with the verdict on f first."""
        begun = Findings((), None, recipe, still_to_do=Slip(1, next(iter(recipe.rules))))
        found = begun if rest is None else findings_in(rest)
        recipe = copy(found.recipe)
        recipe.quantities = {**recipe.quantities, FORMULA.key: FORMULA}
        vars(recipe)["rules"] = {**recipe.rules, FORMULA.key: self.reasoning}
        found, mistake = found._replace(recipe=recipe), rest.mistake if rest is not None else None
        if typed is None:
            return Feedback(mistake, found._replace(still_to_do=Slip(0, FORMULA.key)))
        is_right = self.is_told_by(typed)
        mark = Mark(0, FORMULA.key, typed, self.f, "right" if is_right else "wrong")
        if not is_right:
            mistake = next((words for words, f in self.mistakes if self._same(typed, f)), None)
            found = found._replace(untyped=tuple, may_be_rounding=False, mistake=FORMULA.key)
        return Feedback(mistake, found._replace(marks=(mark, *found.marks)))

    def _same(self, typed: str, f: str) -> bool:
        return match_formula(typed, f, self.variables.split(", ")).level >= Level.ROUGH


Teller: TypeAlias = Callable[[Random], Story]
