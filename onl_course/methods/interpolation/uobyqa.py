"""Powell's UOBYQA: unconstrained optimisation by quadratic approximation."""

from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ...core.docstrings import with_shared_parameters
from ...core.driver import drive
from ...core.errors import InputError
from ...core.objective import Objective
from ...core.progress import Progress
from ...core.result import Result
from ...core.types import FunctionLike, Vector, norm
from .ball import largest_change, minimise_in_ball
from .powell.full_model import FullModel
from .powell.loop import (
    Bound,
    Choice,
    Doubt,
    Inspection,
    Move,
    Outcome,
    PowellMethod,
    PowellStep,
    Repair,
    Sought,
    exceeds,
    first_step,
    point_to_replace,
    radii,
)
from .powell.start_up import uobyqa_points

State: TypeAlias = PowellStep[FullModel]

MOST_VARIABLES = 60  # the Lagrange functions take about n⁴/2 numbers
ERRORS_NEEDED = 10  # before the estimate of the third derivative is believed


@dataclass(frozen=True, kw_only=True)
class Uobyqa(PowellMethod[FullModel]):
    title = "UOBYQA"

    def numbers_per_step(self, n: int) -> int:
        return (n + 1) ** 3 * (n + 2) // 2

    def trust_region_step(self, samples: FullModel, radius: float) -> Sought:
        if not np.isfinite(samples.hessian).all():
            return Sought(np.full(samples.gradient.size, np.nan), radius, 0)
        found = minimise_in_ball(samples.gradient, samples.hessian, radius)
        curvature = float(found.curvatures[0]) if found.is_inside else 0.0
        return Sought(found.d, radius, curvature, search=found)

    def grown(self, step: State, length: float) -> float:
        return max(step.radius, 1.25 * length, length + step.rho)

    def take_in(
        self, step: State, outcome: Outcome, radius: float, ratio: float
    ) -> tuple[FullModel, int | None, Choice]:
        model = step.samples
        tau = model.lagrange_values(outcome.d)
        leaving, scores = point_to_replace(model, outcome, np.abs(tau), step.rho, power=3)
        model = _having_seen(model, outcome, tau)
        if leaving is not None:
            model = model.replaced(leaving, outcome.d, outcome.value, outcome.error, tau)
        return model, leaving, Choice(scores, tau)

    def put_in(self, step: State, outcome: Outcome, leaving: int) -> FullModel:
        tau = step.samples.lagrange_values(outcome.d)
        return _having_seen(step.samples, outcome, tau).replaced(
            leaving, outcome.d, outcome.value, outcome.error, tau
        )

    def doubt_after(self, step: State, move: Move, length: float, radius: float) -> Doubt | None:
        dropped_a_far_point = move.leaving is not None and exceeds(
            step.samples.distances[move.leaving], 2 * step.rho
        )
        if move.f_trial < step.fx or exceeds(length, 2 * step.rho) or dropped_a_far_point:
            return None
        return Doubt(tolerance=0, at_limit=not exceeds(length, step.rho))

    def after_short_step(self, step: State, curvature: float) -> State:
        believed = step.nfev >= len(step.samples.values) + ERRORS_NEEDED
        return replace(step, doubt=Doubt(curvature * step.rho**2 / 2 * believed, at_limit=True))

    def inspect(self, step: State, tolerance: float) -> Inspection:
        """Point j adds up to (M/6)·‖yⱼ - x‖³·|ℓⱼ| to the model's error, where M bounds f‴."""
        model, rho = step.samples, step.rho
        bounds: list[Bound] = []
        for j in np.argsort(-model.distances, kind="stable").tolist():
            if not exceeds(model.distances[j], 2 * rho):
                break
            g, H = model.lagrange_gradients[j], model.lagrange_hessians[j]
            weight = model.third_derivative * model.distances[j] ** 3
            cheap = rho * (norm(g) + rho * float(np.linalg.norm(H)) / 2)
            if tolerance > 0 and weight * cheap <= tolerance:
                bounds.append(Bound(j, cheap, is_reached=False))
                continue  # harmless even by this bound on |ℓⱼ|
            peak = largest_change(g, H, rho)
            bounds.append(Bound(j, peak.size, is_reached=True))
            if tolerance <= 0 or weight * peak.size > tolerance:
                repair = Repair(j, peak.search.d, rho, peak=peak)
                return Inspection(tolerance, repair, tuple(bounds))
        return Inspection(tolerance, None, tuple(bounds))

    def at_new_rho(self, samples: FullModel) -> FullModel:
        shift = samples.offsets[samples.best]
        return replace(samples, base=samples.base + shift, offsets=samples.offsets - shift)


def _having_seen(model: FullModel, outcome: Outcome, tau: Vector) -> FullModel:
    """Each error of the model shows that f's third derivative is at least so large."""
    distances = model.distances_from(model.offsets[model.best] + outcome.d)
    exposure = float(np.abs(tau) @ distances**3)
    shown = abs(outcome.error) / exposure if exposure else 0
    return replace(model, third_derivative=shown) if shown > model.third_derivative else model


@with_shared_parameters
def uobyqa(
    f: FunctionLike,
    start: ArrayLike | None = None,
    *,
    rho_beg: float = 1.0,
    tol: float = 1e-6,
    max_iter: int = 100_000,
    max_evals: int | None = None,
    maximize: bool = False,
    progress: Progress = False,
) -> Result:
    """A trust-region method on the quadratic through (n + 1)(n + 2)/2 values of f.

    It is very frugal in a few variables. Beyond about twenty, use `newuoa`.

    Parameters
    ----------
    rho_beg : float
        The first spacing of the points: about a tenth of the distance to the minimiser.
    tol : float
        ρ_end, the last spacing, which is roughly the accuracy in x.

    Examples
    --------
    >>> uobyqa("100(y - x^2)^2 + (1 - x)^2", [-1.2, 1]).x.round(5)
    array([1., 1.])
    """
    objective, x = Objective.starting_at(f, start, maximize, max_evals)
    if x.size > MOST_VARIABLES:
        raise InputError(
            f"start has {x.size} variables, but uobyqa's memory grows as n⁴ and its limit is "
            f"{MOST_VARIABLES}. Use newuoa."
        )
    rho, rho_end = radii(x, rho_beg, tol)

    def begin() -> State:
        offsets, values, found = uobyqa_points(objective, x, rho)
        return first_step(FullModel.through(x, offsets, values), rho, found)

    return drive(Uobyqa(tol=rho_end), objective, begin, max_iter, Result, progress)
