"""Powell's NEWUOA: quadratic models from as few as n + 2 values."""

import math
from dataclasses import dataclass, replace
from typing import TypeAlias

from numpy.typing import ArrayLike

from ...core import arguments
from ...core.docstrings import with_shared_parameters
from ...core.driver import drive
from ...core.objective import Objective
from ...core.progress import Progress
from ...core.result import Result
from ...core.types import FunctionLike, norm
from .powell.geometry import new_place
from .powell.least_change import LeastChangeModel
from .powell.loop import (
    Choice,
    Doubt,
    Inspection,
    Move,
    Outcome,
    PowellMethod,
    PowellStep,
    Sought,
    at_least,
    exceeds,
    first_step,
    point_to_replace,
    radii,
)
from .powell.start_up import first_inverse, newuoa_points
from .powell.truncated import truncated_step

State: TypeAlias = PowellStep[LeastChangeModel]

FAR = 4  # radii. Powell has 2, which spends more evaluations on geometry than they repay.
_WITNESSES = 3  # steps in a row that it takes to call a model accurate, or to give it up


@dataclass(frozen=True, kw_only=True)
class Newuoa(PowellMethod[LeastChangeModel]):
    npt: int

    title = "NEWUOA"

    def numbers_per_step(self, n: int) -> int:
        return (self.npt + n) ** 2

    def trust_region_step(self, samples: LeastChangeModel, radius: float) -> Sought:
        return truncated_step(samples.gradient, samples.hessian_times, radius)

    def grown(self, step: State, length: float) -> float:
        return max(step.radius / 2, 2 * length)

    def take_in(
        self, step: State, outcome: Outcome, radius: float, ratio: float
    ) -> tuple[LeastChangeModel, int | None, Choice]:
        model = _prepared(step, outcome)
        entry = model.entry(outcome.d)
        merits = model.inverse.denominators(entry)
        leaving, scores = point_to_replace(
            model, outcome, merits, max(radius / 10, step.rho), power=6
        )
        choice = Choice(scores, entry.Hw[: scores.size], entry.beta)
        if leaving is None:
            return model, None, choice
        model = model.replaced(leaving, outcome.d, outcome.value, outcome.error, entry)
        return _reset_if_poor(model, ratio), leaving, choice

    def put_in(self, step: State, outcome: Outcome, leaving: int) -> LeastChangeModel:
        model = _prepared(step, outcome)
        return model.replaced(
            leaving, outcome.d, outcome.value, outcome.error, model.entry(outcome.d)
        )

    def doubt_after(self, step: State, move: Move, length: float, radius: float) -> Doubt | None:
        if move.ratio >= 0.1:
            return None
        is_least = not exceeds(max(length, radius), step.rho)
        return Doubt(tolerance=0, at_limit=move.ratio <= 0 and is_least)

    def after_short_step(self, step: State, curvature: float) -> State:
        errors = step.samples.recent_errors
        if len(errors) == _WITNESSES and max(errors) <= curvature * step.rho**2 / 8:
            return replace(step, doubt=Doubt(tolerance=math.inf, at_limit=True))
        radius = at_least(step.rho, step.radius / 10)
        return replace(step, radius=radius, doubt=Doubt(tolerance=0, at_limit=radius == step.rho))

    def inspect(self, step: State, tolerance: float) -> Inspection:
        model = step.samples
        farthest = int(model.distances.argmax())
        distance = float(model.distances[farthest])
        if tolerance == math.inf or not exceeds(distance, FAR * step.radius):
            return Inspection(tolerance)
        reach = max(min(distance / 10, step.radius / 2), step.rho)
        return Inspection(tolerance, new_place(model, farthest, reach))

    def at_new_rho(self, samples: LeastChangeModel) -> LeastChangeModel:
        return replace(samples, recent_errors=())


def _prepared(step: State, outcome: Outcome) -> LeastChangeModel:
    """The model with its latest error noted, and its base moved up if that is far behind."""
    model, length = step.samples, norm(outcome.d)
    if length**2 <= 1e-3 * norm(model.offsets[model.best]) ** 2:
        model = model.rebased()
    errors = (*model.recent_errors, abs(outcome.error))[-_WITNESSES:]
    return replace(model, recent_errors=errors if length <= 1.001 * step.rho else ())


def _reset_if_poor(model: LeastChangeModel, ratio: float) -> LeastChangeModel:
    """Least change is slow to forget a Hessian that was once far too large."""
    if ratio <= 0.1:
        fresh = model.afresh()
        if norm(fresh.gradient_at_base) <= norm(model.gradient_at_base) / 3:
            count = model.suspicions + 1
            return fresh if count == _WITNESSES else replace(model, suspicions=count)
    return replace(model, suspicions=0) if model.suspicions else model


@with_shared_parameters
def newuoa(
    f: FunctionLike,
    start: ArrayLike | None = None,
    *,
    rho_beg: float = 1.0,
    npt: int | None = None,
    tol: float = 1e-6,
    max_iter: int = 1_000_000,
    max_evals: int | None = None,
    maximize: bool = False,
    progress: Progress = False,
) -> Result:
    """A trust-region method on quadratics that interpolate f and change as little as they can.

    Parameters
    ----------
    rho_beg : float
        The first spacing of the points: about a tenth of the distance to the minimiser.
    npt : int, optional
        The number of sample points, from n + 2 to (n + 1)(n + 2)/2. By default 2n + 1.
    tol : float
        ρ_end, the last spacing, which is roughly the accuracy in x.

    Examples
    --------
    >>> newuoa("100(y - x^2)^2 + (1 - x)^2", [-1.2, 1]).x.round(4)
    array([1., 1.])
    """
    objective, x = Objective.starting_at(f, start, maximize, max_evals)
    n = x.size
    count = 2 * n + 1 if npt is None else arguments.whole("npt", npt, n + 2, (n + 1) * (n + 2) // 2)
    rho, rho_end = radii(x, rho_beg, tol)

    def begin() -> State:
        offsets, values, found = newuoa_points(objective, x, rho, count)
        best, inverse = int(values.argmin()), first_inverse(offsets, rho)
        return first_step(LeastChangeModel.through(x, offsets, values, best, inverse), rho, found)

    return drive(Newuoa(npt=count, tol=rho_end), objective, begin, max_iter, Result, progress)
