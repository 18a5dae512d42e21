"""The function that a method minimises: signed, counted and never NaN."""

import math
from collections import deque

import numpy as np
from numpy.typing import ArrayLike

from . import arguments, differences, notation
from .function import Function
from .problem import start_of
from .status import Halt, Status
from .types import FunctionLike, Matrix, Point, UserFunction, Vector, norm

# A run has diverged once its best point or value is this many times its first in size.
_RUNAWAY_POINT = 1e30
_RUNAWAY_VALUE = 1e100
_MOST_REMEMBERED = 1000  # points, and fewer in many variables


class Objective:
    """f, or -f under `maximize`, so that every method only ever minimises.

    A point where f is NaN or infinite gets the value +inf and so ranks worst.
    """

    def __init__(self, function: Function, *, maximize: bool, max_evals: int | None) -> None:
        self.function = function
        self._formula = function.formula.unguarded_value if function.formula else None
        self.sign = -1.0 if arguments.flag("maximize", maximize) else 1.0
        self.max_evals = None if max_evals is None else arguments.whole("max_evals", max_evals, 1)
        self.nfev = self.njev = self.nhev = 0
        self.best_x: Point | None = None
        self.best_value = math.inf
        self.best_fun = math.nan  # as f returned it
        self.latest_undefined: Vector | None = None
        memory = min(_MOST_REMEMBERED, 4 + 100_000 // function.n)
        self.latest: deque[tuple[Point, float]] = deque(maxlen=memory)
        self.records: deque[tuple[Point, float]] = deque(maxlen=memory)  # each the best so far
        self._far = math.inf
        self._deep = -math.inf
        self._latest_gradient: tuple[bytes, Vector] | None = None

    @staticmethod
    def starting_at(
        f: FunctionLike,
        start: ArrayLike | None,
        maximize: bool,
        max_evals: int | None,
        grad: UserFunction | None = None,
        hess: UserFunction | None = None,
    ) -> tuple["Objective", Vector]:
        """The objective and the first point, from a method's arguments."""
        start = start_of(f, start)
        x = arguments.vector("start", start)
        function = Function(
            f, x.size, scalar=arguments.is_single_number(start), grad=grad, hess=hess
        )
        return Objective(function, maximize=maximize, max_evals=max_evals), x

    def __call__(self, x: Point) -> float:
        if self.nfev == self.max_evals:
            raise Halt(Status.MAX_EVALS, f"all max_evals = {self.max_evals} evaluations are spent")
        self.nfev += 1
        # The driver has silenced NumPy's warnings. To do so again would double a formula's time.
        if self._formula and isinstance(x, np.ndarray):
            fun = self._formula(x)
        else:
            fun = self.function.value(x)
        if math.isfinite(fun):
            value = self.sign * fun
        else:
            value, self.latest_undefined = math.inf, np.array(x)
        self.latest.append((x, value))
        if value < self.best_value or self.best_x is None:
            self.note_best(x, value, fun)
        return value

    def gradient(self, x: Vector) -> Vector:
        # A line search often ends where it has just asked for the gradient.
        key = x.tobytes()
        if self._latest_gradient is None or self._latest_gradient[0] != key:
            exact = self.function.gradient(x)
            self.njev += 1
            found = differences.gradient(self, x) if exact is None else self.sign * exact
            self._latest_gradient = key, found
        return self._latest_gradient[1]

    def first_value(self, x: Point) -> float:
        """f at the start, which must be finite."""
        value = self(x)
        self.require_finite_start()
        return value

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

    def verify_gradient(self, x: Vector, fx: float) -> None:
        """Halt if the user's `grad` contradicts f at x. Costs up to 2n evaluations, as a rule."""
        if self.function.grad is None:
            return
        given = self.gradient(x)
        if differences.contradicts(self, x, fx, given):
            raise Halt(
                Status.WRONG_GRADIENT,
                f"grad disagrees with f. At x = {notation.point(x)} it returns "
                f"{notation.point(self.sign * given)}, but differences of f give "
                f"{notation.point(self.sign * differences.gradient(self, x), 4)}",
            )

    def note_best(self, x: Point, value: float, fun: float) -> None:
        """Remember the best point seen, and halt when it runs off to infinity."""
        size = norm(x) if isinstance(x, np.ndarray) else abs(x)
        if self.best_value == math.inf:
            self._far = _RUNAWAY_POINT * max(1, size)
            self._deep = -min(1e300, _RUNAWAY_VALUE * max(1, abs(value)))
        self.best_x = x.copy() if isinstance(x, np.ndarray) else x
        self.best_value, self.best_fun = value, fun
        self.records.append((self.best_x, value))
        if size > self._far or value < self._deep:
            raise self.diverged()

    def require_within_reach(self, x: Vector) -> None:
        """Halt a method that keeps worse points, once they have run off to infinity."""
        if not np.abs(x).max() <= self._far:
            raise ran_off(x)

    def diverged(self) -> Halt:
        assert self.best_x is not None
        extremum = "minimum" if self.sign > 0 else "maximum"
        return Halt(
            Status.DIVERGED,
            f"the run diverges. f was still improving at x = {notation.point(self.best_x, 3)}, "
            f"where it is {notation.number(self.best_fun, 3)}, so it may be unbounded "
            f"or have no {extremum} in that direction",
        )


def ran_off(x: Point) -> Halt:
    return Halt(
        Status.DIVERGED,
        f"the run diverges. The iterates ran off to x = {notation.point(x, 3)}, "
        "although f is no better there",
    )
