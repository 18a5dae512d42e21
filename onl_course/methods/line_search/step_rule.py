"""What the rules for a step length share: the line, a trial on it, and running one."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...core import arguments, notation
from ...core.algorithm import Algorithm, Inequality, Row, Step
from ...core.driver import drive
from ...core.errors import InputError, wrong_argument
from ...core.function import Function
from ...core.objective import Objective
from ...core.result import Result
from ...core.status import Halt, Status
from ...core.types import EPSILON, FunctionLike, UserFunction, Vector

MAX_TRIALS = 300
ARMIJO_BOUND = "φ(0) + μαφ′(0)"


class Line(NamedTuple):
    """The points x + αd. Along them, φ(α) = f(x + αd) starts at fx with slope ∇f(x)ᵀd."""

    x: Vector
    fx: float
    gradient: Vector
    d: Vector

    @property
    def slope(self) -> float:
        return float(self.gradient @ self.d)

    def at(self, alpha: float) -> Vector:
        return self.x + alpha * self.d

    def sufficient_decrease(self, alpha: float, value: float, mu: float) -> Inequality:
        """Armijo's condition for φ(α) = value."""
        bound = self.fx + mu * alpha * self.slope
        # Round-off can erase the decrease that the bound asks for. An unchanged value must
        # not pass for that, unless even the full step promises less than round-off.
        unmeasurable = -self.slope <= 8 * EPSILON * abs(self.fx)
        holds = value <= bound and (value < self.fx or unmeasurable)
        return Inequality("φ(α)", value, ARMIJO_BOUND, bound, holds)

    def can_tell_apart(self, alpha: float, other: float) -> bool:
        """Whether two step lengths give different points, beyond round-off."""
        length = np.abs(self.d)
        scale = np.maximum(np.abs(self.at(alpha)), np.minimum(1, length))
        return bool(np.any(abs(alpha - other) * length > EPSILON * scale))


class Probe(NamedTuple):
    """α, φ(α) and, where the rule needed it, φ′(α)."""

    alpha: float
    value: float
    slope: float | None = None


@dataclass(frozen=True, eq=False)
class LineStart(Step):
    """A step length is still to be found between `low`, too short, and `high`, too long."""

    x: Vector
    line: Line
    low: Probe
    high: Probe | None

    @staticmethod
    def on(line: Line) -> "LineStart":
        return LineStart(line.x, line.fx, line, Probe(0.0, line.fx, line.slope), None)

    def row(self, sign: float) -> Row:
        line = self.line
        return {"alpha": 0.0, "point": line.x, "f": sign * line.fx, "slope": sign * line.slope}


@dataclass(frozen=True, eq=False)
class Trial(LineStart):
    """One step length tried. x moves only when it is accepted."""

    probe: Probe
    tests: tuple[Inequality, ...]
    verdict: str  # "accepted", "too long" or "too short"
    replaced: Probe | None = None  # the end of the bracket that this trial took the place of

    @staticmethod
    def after(
        before: LineStart, probe: Probe, tests: tuple[Inequality, ...], *, too_long: bool = True
    ) -> "Trial":
        """Accept the probe if its tests hold; otherwise make it an end of the bracket."""
        line, low, high = before.line, before.low, before.high
        if all(test.holds for test in tests):
            x = line.at(probe.alpha)
            return Trial(x, probe.value, line, low, high, probe, tests, "accepted")
        if too_long:
            return Trial(line.x, line.fx, line, low, probe, probe, tests, "too long", high)
        return Trial(line.x, line.fx, line, probe, high, probe, tests, "too short", low)

    @property
    def alpha(self) -> float:
        return self.probe.alpha

    def row(self, sign: float) -> Row:
        alpha, value, slope = self.probe
        row: Row = {"alpha": alpha, "point": self.line.at(alpha), "f": sign * value}
        if self.tests[0].right_name == ARMIJO_BOUND:
            row["bound"] = sign * self.tests[0].right
        return {**row, "slope": None if slope is None else sign * slope, "verdict": self.verdict}


class StepRule(Algorithm[LineStart]):
    """Yields trials until one is accepted."""

    def stopping_tests(self, step: LineStart) -> tuple[Inequality, ...]:
        return step.tests if isinstance(step, Trial) else ()


def no_step_found(f: Objective, line: Line) -> Halt:
    f.verify_gradient(line.x)
    return Halt(
        Status.LINE_SEARCH_FAILED,
        f"the line search from x = {notation.point(line.x)} found no acceptable step. f may have "
        "a kink, a jump, noise or the edge of its domain there, or be flat to within round-off",
    )


def slope_at(f: Objective, line: Line, alpha: float) -> float:
    """φ′(α); +inf where there is none, so that the step counts as too long."""
    slope = float(f.gradient(line.at(alpha)) @ line.d)
    if abs(slope) <= 64 * EPSILON * abs(line.slope):
        return 0.0
    return slope if math.isfinite(slope) else math.inf


@dataclass(frozen=True, repr=False, eq=False)
class StepLength(Result):
    """The Result of a step rule: each step is one trial, and ``x`` is x + αd."""

    @property
    def alpha(self) -> float:
        """The step length accepted; 0 if none was."""
        return float(self._numbered()[-1][1].alpha) if self.success else 0.0

    def _summary(self, decimals: int) -> str:
        summary = super()._summary(decimals).replace("iteration", "trial")
        if self.initial is None:
            return summary
        direction = f"d = {notation.point(self.initial.line.d, decimals)}"
        alpha = f", α = {notation.number(self.alpha, decimals)}" if self.success else ""
        return f"{direction}{alpha}, {summary}"


def run_rule(
    rule: StepRule,
    f: FunctionLike,
    x: ArrayLike,
    d: ArrayLike | None,
    grad: UserFunction | None,
    max_iter: int,
    max_evals: int | None,
    maximize: bool,
) -> StepLength:
    origin = arguments.vector("x", x)
    direction = None if d is None else arguments.vector("d", d)
    function = Function(f, origin.size, scalar=arguments.is_single_number(x), grad=grad)
    if direction is not None and direction.size != origin.size:
        raise wrong_argument(
            "d", d, f"as long as x, with {notation.counted(origin.size, 'number')}"
        )
    objective = Objective(function, maximize=maximize, max_evals=max_evals)
    return drive(
        rule, objective, lambda: _begin(objective, origin, direction), max_iter, StepLength
    )


def _begin(f: Objective, x: Vector, d: Vector | None) -> LineStart:
    fx = f(x)
    f.require_finite_start()
    gradient = f.gradient(x)
    line = Line(x, fx, gradient, -gradient if d is None else d)
    if not math.isfinite(line.slope):
        raise Halt(Status.NOT_FINITE, f"the slope of f is not finite at x = {notation.point(x)}")
    if line.slope >= 0:
        f.verify_gradient(x)
        kind, needed = ("a descent", "negative") if f.sign > 0 else ("an ascent", "positive")
        remedy = "Try -d, or leave d out." if gradient.any() else "x is a stationary point."
        raise InputError(
            f"d = {notation.point(line.d)} is not {kind} direction at x = {notation.point(x)}: "
            f"the slope ∇f(x)ᵀd is {notation.number(f.sign * line.slope)} and must be {needed}. "
            f"{remedy}"
        )
    return LineStart.on(line)
