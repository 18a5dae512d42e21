"""The function that a method minimises: signed, counted and never NaN."""

import math

import numpy as np

from . import arguments, differences, notation
from .function import Function
from .status import Halt, Status
from .types import Matrix, Point, Vector

# A run has diverged once its best point or value is this many times its first in size.
_RUNAWAY_POINT = 1e30
_RUNAWAY_VALUE = 1e100


class Objective:
    """f, or -f under `maximize`, so that every method only ever minimises.

    A point where f is NaN or infinite gets the value +inf and so ranks worst.
    """

    def __init__(self, function: Function, *, maximize: bool, max_evals: int | None) -> None:
        self.function = function
        self.sign = -1.0 if arguments.flag("maximize", maximize) else 1.0
        self.max_evals = None if max_evals is None else arguments.whole("max_evals", max_evals, 1)
        self.nfev = self.njev = self.nhev = 0
        self.best_x: Point | None = None
        self.best_value = math.inf
        self.best_fun = math.nan  # as f returned it
        self._far = math.inf
        self._deep = -math.inf

    def __call__(self, x: Point) -> float:
        if self.nfev == self.max_evals:
            raise Halt(Status.MAX_EVALS, f"all max_evals = {self.max_evals} evaluations are spent")
        self.nfev += 1
        fun = self.function.value(x)
        value = self.sign * fun if math.isfinite(fun) else math.inf
        if value < self.best_value or self.best_x is None:
            self.note_best(x, value, fun)
        return value

    def gradient(self, x: Vector) -> Vector:
        exact = self.function.gradient(x)
        self.njev += 1
        return differences.gradient(self, x) if exact is None else self.sign * exact

    def hessian(self, x: Vector) -> Matrix:
        exact = self.function.hessian(x)
        self.nhev += 1
        if exact is not None:
            return self.sign * exact
        if self.function.grad is not None:
            return differences.hessian_from_gradient(self.gradient, x)
        return differences.hessian(self, x)

    def require_finite_start(self) -> None:
        """Halt unless f has had a finite value somewhere."""
        if self.best_x is not None and self.best_value == math.inf:
            raise Halt(
                Status.NOT_FINITE,
                f"f is {'NaN' if math.isnan(self.best_fun) else self.best_fun} at the start, "
                f"x = {notation.point(self.best_x)}. Start where f has a finite value",
            )

    def verify_gradient(self, x: Vector) -> None:
        """Halt if the user's `grad` contradicts f at x. Costs 2n evaluations of f."""
        if self.function.grad is None:
            return
        given, measured = self.gradient(x), differences.gradient(self, x)
        noise = 1e-6 * max(1.0, abs(self.best_value))
        if np.linalg.norm(given - measured) > 1e-2 * np.linalg.norm(measured) + noise:
            raise Halt(
                Status.WRONG_GRADIENT,
                f"grad disagrees with f. At x = {notation.point(x)} it returns "
                f"{notation.point(self.sign * given)}, but differences of f give "
                f"{notation.point(self.sign * measured, 4)}",
            )

    def note_best(self, x: Point, value: float, fun: float) -> None:
        """Remember the best point seen, and halt when it runs off to infinity."""
        size = float(np.abs(x).max())
        if self.best_value == math.inf:
            self._far = _RUNAWAY_POINT * max(1, size)
            self._deep = -min(1e300, _RUNAWAY_VALUE * max(1, abs(value)))
        self.best_x = x.copy() if isinstance(x, np.ndarray) else x
        self.best_value, self.best_fun = value, fun
        if size > self._far or value < self._deep:
            raise self.diverged()

    def diverged(self) -> Halt:
        assert self.best_x is not None
        extremum = "minimum" if self.sign > 0 else "maximum"
        return Halt(
            Status.DIVERGED,
            f"the run diverges. f was still improving at x = {notation.point(self.best_x, 3)}, "
            f"where it is {notation.number(self.best_fun, 3)}, so it may be unbounded "
            f"or have no {extremum} in that direction",
        )
