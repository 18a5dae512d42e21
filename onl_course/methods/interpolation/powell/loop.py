"""The iteration that UOBYQA and NEWUOA share: two radii, and three kinds of move."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from ....core import arguments, notation
from ....core.algorithm import Algorithm, Inequality, Row, Step, within_tol
from ....core.errors import wrong_argument
from ....core.objective import Objective
from ....core.quantity import F_TRIAL, TRIAL, F, Quantity, X
from ....core.status import Halt, Status
from ....core.types import EPSILON, Vector, norm
from ...descent.subproblems import Leg
from ..ball import Lowest, Peak
from .samples import Samples, usable
from .sphere import Turn

SamplesT = TypeVar("SamplesT", bound=Samples)


class Doubt(NamedTuple):
    """The model has disappointed, so its sample points are to be checked."""

    tolerance: float  # the error in the model that would do no harm
    at_limit: bool  # whether, if they pass, nothing more is to be gained at this ρ


class Sought(NamedTuple):
    """A step d that lowers p within a radius."""

    d: Vector
    radius: float
    curvature: float  # p's least, if d ends inside the region; else 0
    legs: tuple[Leg, ...] = ()  # of conjugate gradients, if they found it
    turns: tuple[Turn, ...] = ()  # along the edge, after those
    search: Lowest | None = None  # if it was found exactly


class Repair(NamedTuple):
    """A step d, within a reach, to a better place for a point that must leave."""

    leaving: int
    d: Vector
    reach: float
    turns: tuple[Turn, ...] = ()  # by which NEWUOA found d
    is_rescued: bool = False  # whether round-off then made it search again
    peak: Peak | None = None  # by which UOBYQA found d


class Bound(NamedTuple):
    """On |ℓⱼ| within ρ."""

    j: int
    size: float
    is_reached: bool


class Inspection(NamedTuple):
    """The check of the sample points that a doubt calls for."""

    tolerance: float
    repair: Repair | None = None  # None if all may stay
    bounds: tuple[Bound, ...] = ()  # of each far point that UOBYQA weighed


class Choice(NamedTuple):
    """How each point fared as the one to make way for x + d."""

    scores: Vector
    tau: Vector  # each ℓⱼ(x + d)
    beta: float = math.nan  # in NEWUOA's σⱼ = αⱼβ + τⱼ²


class Move(NamedTuple):
    kind: str  # "trust region", "geometry", "lower rho" or "finish"
    radius: float  # of the ball in which the trial was sought
    trial: Vector | None = None
    f_trial: float = math.nan
    predicted: float = math.nan  # the model's decrease
    ratio: float = math.nan
    leaving: int | None = None  # the index of the point that the trial replaced
    sought: Sought | None = None  # in any but a trust-region move, it was too short to try
    branch: str = ""  # of the rule for Δ or for ρ
    proposed: float = math.nan  # Δ, before it is rounded to ρ
    choice: Choice | None = None  # in a trust-region move
    inspection: Inspection | None = None  # before any but a trust-region move


@dataclass(frozen=True, eq=False)
class PowellStep(Step, Generic[SamplesT]):
    """x is the best point. Row 0 has no move."""

    x: Vector
    samples: SamplesT
    rho: float  # the resolution: it only ever falls
    radius: float  # Δ ≥ ρ
    nfev: int
    move: Move | None = None
    doubt: Doubt | None = None
    f_points: Vector | None = None  # in row 0: f at each, before it is made fit to interpolate

    def row(self, sign: float) -> Row:
        move = self.move or Move("", math.nan)
        tried = move.trial is not None
        return {
            "move": move.kind,
            "trial": move.trial,
            "f_trial": sign * move.f_trial if tried else None,
            "ratio": None if math.isnan(move.ratio) else move.ratio,
            "x": self.x,
            "f": sign * self.fx,
            "radius": self.radius,
            "rho": self.rho,
            "evaluations": self.nfev,
        }


class Outcome(NamedTuple):
    """A step d from the best point, evaluated."""

    d: Vector
    x: Vector
    f: float
    value: float  # f, made fit to interpolate
    predicted: float
    error: float  # f - p there
    improved: bool


@dataclass(frozen=True, kw_only=True)
class PowellMethod(Algorithm[PowellStep[SamplesT]]):
    tol: float

    quantities = (
        Quantity("move", "move", "the kind of iteration", "word"),
        TRIAL,
        F_TRIAL,
        Quantity("ratio", "r", "the actual decrease over the predicted one"),
        X._replace(meaning="the best point"),
        F,
        Quantity("radius", "Δ", "the trust region's radius"),
        Quantity("rho", "ρ", "the least that Δ may be for now"),
        Quantity("evaluations", "evaluations", "of f, so far"),
    )

    def iterate(self, f: Objective, step: PowellStep[SamplesT]) -> Iterator[PowellStep[SamplesT]]:
        short_step = None
        while True:
            if (doubt := step.doubt) is None:
                sought = self.trust_region_step(step.samples, step.radius)
                if not norm(sought.d) >= step.rho / 2:
                    step, short_step = self.after_short_step(step, sought.curvature), sought
                    continue
                step = self.trust_region_move(f, step, sought)
            elif (inspection := self.inspect(step, doubt.tolerance)).repair:
                step = self.geometry_move(f, step, short_step, inspection)
            elif doubt.at_limit:
                step = self.lower_rho(f, step, short_step, inspection)
            else:
                step = replace(step, doubt=None)
                continue
            short_step = None
            yield step

    def trust_region_move(
        self, f: Objective, step: PowellStep[SamplesT], sought: Sought
    ) -> PowellStep[SamplesT]:
        outcome, length = evaluate(f, step, sought.d), min(norm(sought.d), step.radius)
        ratio = (step.fx - outcome.value) / outcome.predicted if outcome.predicted > 0 else -1.0
        if ratio <= 0.1:
            branch, proposed = "poor", length / 2
        elif ratio <= 0.7:
            branch, proposed = "fair", max(step.radius / 2, length)
        else:
            branch, proposed = "good", self.grown(step, length)
        radius = at_least(step.rho, proposed)
        samples, leaving, choice = self.take_in(step, outcome, radius, ratio)
        trial = outcome.x, outcome.f, outcome.predicted, ratio
        move = Move("trust region", step.radius, *trial, leaving, sought, branch, proposed, choice)
        doubt = self.doubt_after(step, move, length, radius)
        return advanced(step, outcome, samples, radius, move, doubt)

    def geometry_move(
        self,
        f: Objective,
        step: PowellStep[SamplesT],
        short_step: Sought | None,
        inspection: Inspection,
    ) -> PowellStep[SamplesT]:
        assert inspection.repair is not None
        leaving, d, reach = inspection.repair[:3]
        outcome = evaluate(f, step, d)
        trial = outcome.x, outcome.f, outcome.predicted
        move = Move(
            "geometry", reach, *trial, leaving=leaving, sought=short_step, inspection=inspection
        )
        return advanced(step, outcome, self.put_in(step, outcome, leaving), step.radius, move, None)

    def lower_rho(
        self,
        f: Objective,
        step: PowellStep[SamplesT],
        short_step: Sought | None,
        inspection: Inspection,
    ) -> PowellStep[SamplesT]:
        if step.rho <= self.tol:
            return finish(
                f, step, Move("finish", step.radius, sought=short_step, inspection=inspection)
            )
        if step.rho <= 16 * self.tol:
            branch, rho = "last", self.tol
        elif step.rho <= 250 * self.tol:
            branch, rho = "mean", math.sqrt(step.rho * self.tol)
        else:
            branch, rho = "tenth", step.rho / 10
        if rho < max(EPSILON * float(abs(step.x).min()), 1e-40):
            raise Halt(
                Status.STALLED, f"ρ = {notation.number(rho)} is lost in round-off. Use a larger tol"
            )
        samples = self.at_new_rho(step.samples)
        move = Move(
            "lower rho", step.radius, sought=short_step, branch=branch, inspection=inspection
        )
        return PowellStep(step.x, step.fx, samples, rho, max(step.rho / 2, rho), step.nfev, move)

    def stopping_tests(self, step: PowellStep[SamplesT]) -> tuple[Inequality, ...]:
        # The work at the last ρ has to be finished too.
        test = within_tol("ρ", step.rho, self.tol)
        return (test,) if not test.holds or (step.move and step.move.kind == "finish") else ()

    @abstractmethod
    def trust_region_step(self, samples: SamplesT, radius: float) -> Sought: ...

    @abstractmethod
    def grown(self, step: PowellStep[SamplesT], length: float) -> float:
        """Δ after a very good step of this length."""

    @abstractmethod
    def take_in(
        self, step: PowellStep[SamplesT], outcome: Outcome, radius: float, ratio: float
    ) -> tuple[SamplesT, int | None, Choice]:
        """The samples after a trust-region step, which point made way if any, and why."""

    @abstractmethod
    def doubt_after(
        self, step: PowellStep[SamplesT], move: Move, length: float, radius: float
    ) -> Doubt | None: ...

    @abstractmethod
    def after_short_step(
        self, step: PowellStep[SamplesT], curvature: float
    ) -> PowellStep[SamplesT]:
        """The step with a doubt raised, when p's minimiser is too near to be worth evaluating."""

    @abstractmethod
    def inspect(self, step: PowellStep[SamplesT], tolerance: float) -> Inspection:
        """Whether a point must go, and if so the geometry step that replaces it."""

    @abstractmethod
    def put_in(self, step: PowellStep[SamplesT], outcome: Outcome, leaving: int) -> SamplesT: ...

    @abstractmethod
    def at_new_rho(self, samples: SamplesT) -> SamplesT: ...


def exceeds(length: float, limit: float) -> bool:
    """Steps end on the edge and radii halve, so the two are often equal but for round-off."""
    return length > limit * (1 + 1e-9)


def at_least(rho: float, radius: float) -> float:
    return radius if exceeds(radius, 1.5 * rho) else rho


def point_to_replace(
    samples: Samples, outcome: Outcome, merits: Vector, near: float, power: int
) -> tuple[int | None, Vector]:
    """A high merit keeps the set well poised, and a point beyond `near` is little loss.

    Gives the point and the scores. None leaves if the new point is no better, and would not
    improve the set either.
    """
    centre = samples.offsets[samples.best] + outcome.improved * outcome.d
    scores = merits * np.maximum(1, samples.distances_from(centre) / near) ** power
    if not outcome.improved:
        scores[samples.best] = 0
    leaving = int(scores.argmax())
    return (leaving if outcome.improved or scores[leaving] > 1 else None), scores


def evaluate(f: Objective, step: PowellStep[SamplesT], d: Vector) -> Outcome:
    samples = step.samples
    x, change = samples.base + (samples.offsets[samples.best] + d), samples.change(d)
    if not math.isfinite(change):
        raise Halt(
            Status.NOT_FINITE,
            f"the model overflows near x = {notation.point(step.x)}. Scale f or x",
        )
    found = f(x)
    value = usable(found, samples.values)
    return Outcome(d, x, found, value, -change, value - step.fx - change, value < step.fx)


def advanced(
    step: PowellStep[SamplesT],
    outcome: Outcome,
    samples: SamplesT,
    radius: float,
    move: Move,
    doubt: Doubt | None,
) -> PowellStep[SamplesT]:
    x, fx = (outcome.x, outcome.f) if outcome.improved else (step.x, step.fx)
    return PowellStep(x, fx, samples, step.rho, radius, step.nfev + 1, move, doubt)


def finish(f: Objective, step: PowellStep[SamplesT], move: Move) -> PowellStep[SamplesT]:
    """The last short step costs one evaluation, and often gains several digits."""
    if move.sought is None or not norm(move.sought.d) > 0 or f.nfev == f.max_evals:
        return replace(step, move=move)
    outcome = evaluate(f, step, move.sought.d)
    move = move._replace(trial=outcome.x, f_trial=outcome.f, predicted=outcome.predicted)
    return advanced(step, outcome, step.samples, step.radius, move, step.doubt)


def first_step(samples: SamplesT, rho: float, f_points: Vector) -> PowellStep[SamplesT]:
    x, fx = samples.points[samples.best], float(samples.values[samples.best])
    return PowellStep(x, fx, samples, rho, rho, len(samples.values), f_points=f_points)


def radii(x: Vector, rho_beg: float, tol: float) -> tuple[float, float]:
    """The first and the last ρ, checked."""
    rho = arguments.positive("rho_beg", rho_beg)
    if not 1e-40 <= rho <= 1e40 or (x + rho == x).any():
        wanted = f"from 1e-40 to 1e40, and large enough to change x = {notation.point(x)}"
        raise wrong_argument("rho_beg", rho_beg, wanted)
    return rho, min(rho, arguments.non_negative("tol", tol))
