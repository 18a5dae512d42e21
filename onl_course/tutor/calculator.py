"""f and its derivatives as a student's calculator gives them: rightly, or by a known mistake."""

import math
from collections.abc import Callable
from functools import cache, cached_property
from typing import TypeAlias

import numpy as np

from ..core.function import Function
from ..core.objective import Objective
from ..core.types import Point, Vector

MISTAKES = {
    "sign": "The sign was forgotten: this minimises f, but the problem is to maximise it.",
    "degrees": "The calculator was in degrees. Angles here are in radians.",
    "log10": "The logarithm to base 10 was used for the natural one.",
}
_USUAL_TERMS = 3
Evaluation: TypeAlias = Callable[[Vector], Vector]


class Calculator:
    def __init__(self, function: Function, maximize: bool = False, minus_f: bool = True) -> None:
        self.maximize, self._function = maximize, function
        self.formula, self.n = function.formula, function.n
        # A step's values times this are the table's.
        self.usual_sign = -1.0 if maximize and not minus_f else 1.0
        self._made: dict[tuple[int, str], Evaluation] = {}

    def __getstate__(self) -> dict[str, object]:
        # The functions cannot be pickled, and are quick to make again.
        return vars(self) | {"_made": {}}

    @cached_property
    def terms(self) -> int:
        """How many terms of f a student may work out one by one, and then add up."""
        if (formula := self.formula) is None:
            return _USUAL_TERMS
        return sum(not term.is_Rational for term in formula.expr.as_ordered_terms())

    def possible_mistakes(self) -> list[str]:
        changed = [name for name in ("degrees", "log10") if self._misread(0, name) is not None]
        return ["sign"] * self.maximize + changed

    def function(self, order: int, mistake: str) -> Evaluation:
        """The function minimised, or its first or second derivative."""
        key = order, mistake if mistake in MISTAKES else ""
        if key not in self._made:
            self._made[key] = _remembering(self._misread(*key) or self._true(*key))
        return self._made[key]

    def _true(self, order: int, mistake: str) -> Evaluation:
        maximize = self.maximize and mistake != "sign"

        def evaluate(x: Vector) -> Vector:
            f = Objective(self._function, maximize=maximize, max_evals=None)
            derivatives: tuple[Callable[[Vector], Point], ...] = (f, f.gradient, f.hessian)
            try:
                return np.asarray(derivatives[order](x))
            except (ArithmeticError, ValueError):  # a slip can lead where the run never went
                return np.full((x.size,) * order, math.inf)

        return evaluate

    def _misread(self, order: int, mistake: str) -> Evaluation | None:
        """The right formulas, keyed in wrongly; None if the mistake would change nothing."""
        formula = self.formula
        if formula is None or mistake not in ("degrees", "log10"):
            return None
        import sympy

        from ..core.formula.numeric import compiled

        def misread(expr: sympy.Expr) -> sympy.Expr:
            if mistake == "log10":
                return expr.replace(sympy.log, lambda u: sympy.log(u) / math.log(10))
            for head in (sympy.sin, sympy.cos, sympy.tan):
                expr = expr.replace(head, lambda u, head=head: head(u * (math.pi / 180)))
            return expr

        if misread(formula.expr) == formula.expr:
            return None
        expressions = (
            [formula.expr] if order == 0 else formula.gradient if order == 1 else formula.hessian
        )
        entries = [compiled(misread(expr), formula.variables) for expr in expressions]
        sign = -1 if self.maximize else 1
        return lambda x: sign * np.reshape([entry(x) for entry in entries], (x.size,) * order)


def _remembering(function: Evaluation) -> Evaluation:
    """Most readings of a calculation ask for the same points."""
    at = cache(lambda *coordinates: np.asarray(function(np.array(coordinates))))
    return lambda x: at(*np.ravel(x).tolist()).copy()
