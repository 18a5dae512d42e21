"""The method of Nelder and Mead (método de Nelder-Mead)."""

from collections.abc import Iterator
from dataclasses import dataclass

from numpy.typing import ArrayLike

from ...core import arguments
from ...core.algorithm import Row
from ...core.docstrings import with_shared_parameters
from ...core.objective import Objective
from ...core.progress import Progress
from ...core.quantity import F_TRIAL, TRIAL
from ...core.result import Result
from ...core.types import FunctionLike, Vector
from .simplex import (
    Candidate,
    Simplex,
    SimplexMethod,
    SimplexStep,
    around_best,
    centroid_of,
    run_simplex,
    scaled,
    tried,
    with_vertex,
)

VARIANTS = ("onl", "lagarias")
_MOVES = {
    "reflected": "reflect",
    "expanded": "expand",
    "outside": "contract outside",
    "inside": "contract inside",
}


@dataclass(frozen=True, eq=False)
class NelderMeadStep(SimplexStep):
    centroid: Vector
    rival: int | None  # the vertex that a second trial had to beat; None for the reflected point

    def row(self, sign: float) -> Row:
        reflected, *later = self.trials
        return {
            "centroid": self.centroid,
            "xr": reflected.x,
            "fr": sign * reflected.f,
            "trial": later[0].x if later else None,
            "f_trial": sign * later[0].f if later else None,
            **super().row(sign),
        }


@dataclass(frozen=True, kw_only=True)
class NelderMead(SimplexMethod):
    alpha: float
    beta: float
    gamma: float
    sigma: float
    variant: str

    title = "Nelder-Mead"
    quantities = (
        *SimplexMethod.quantities,
        TRIAL._replace(meaning="the expanded or contracted point"),
        F_TRIAL,
    )

    def iterate(self, f: Objective, step: Simplex) -> Iterator[NelderMeadStep]:
        n = step.x.size
        while True:
            centroid = centroid_of(step.vertices[:n])
            trials, rival, new = self.replacement(f, step, centroid)
            if new:
                step = NelderMeadStep(
                    *with_vertex(step, n, new), _MOVES[new.name], trials, centroid, rival
                )
            else:
                shrunk = scaled(f, step, self.sigma, "shrunk")
                step = NelderMeadStep(
                    *around_best(step, shrunk), "shrink", trials + shrunk, centroid, rival
                )
            yield step

    def replacement(
        self, f: Objective, simplex: Simplex, centroid: Vector
    ) -> tuple[tuple[Candidate, ...], int | None, Candidate | None]:
        """The points tried for the worst vertex, the second one's rival, and the one accepted."""
        n, values, by_sheet = simplex.x.size, simplex.values, self.variant == "onl"
        best, second_worst, worst = 0, n - 1, n
        away = centroid - simplex.vertices[worst]

        reflected = tried(f, "reflected", centroid + self.alpha * away)
        if values[best] <= reflected.f < values[second_worst]:
            return (reflected,), None, reflected
        if reflected.f < values[best]:
            expanded = tried(f, "expanded", centroid + self.gamma * self.alpha * away)
            rival = best if by_sheet else None
            good = expanded.f < (reflected.f if rival is None else values[rival])
            return (reflected, expanded), rival, expanded if good else reflected
        if reflected.f < values[worst]:
            contracted = tried(f, "outside", centroid + self.beta * self.alpha * away)
            rival = second_worst if by_sheet else None
        else:
            contracted = tried(f, "inside", centroid - self.beta * away)
            rival = second_worst if by_sheet else worst
        good = contracted.f <= reflected.f if rival is None else contracted.f < values[rival]
        return (reflected, contracted), rival, contracted if good else None


@with_shared_parameters
def nelder_mead(
    f: FunctionLike,
    start: ArrayLike | None = None,
    *,
    alpha: float = 1.0,
    beta: float = 0.5,
    gamma: float = 2.0,
    sigma: float = 0.5,
    variant: str = "onl",
    step: float = 1.0,
    tol: float = 1e-8,
    max_iter: int = 20_000,
    max_evals: int | None = None,
    maximize: bool = False,
    progress: Progress = False,
) -> Result:
    """Replace the worst vertex by a point on its line through the centroid of the others.

    Parameters
    ----------
    start : n + 1 points, or one
        The first simplex. A single point x gives x and each x + step·eᵢ.
    alpha, beta, gamma, sigma : float
        The factors that reflect (α > 0), contract (0 < β < 1), expand (γ > 1) and
        shrink (0 < σ < 1).
    variant : "onl" or "lagarias"
        The formula sheet's rules for accepting a point, or those of Lagarias and others.
    step : float
        The edge of the first simplex, when `start` is a point.
    tol : float
        Stop when max ‖Xᵢ - X₁‖ / max(1, ‖X₁‖) is no greater than this.

    Examples
    --------
    >>> run = nelder_mead("max((x - 1)^2, x^2 + 4(y - 1)^2)", [[1, 1], [0, 0], [1, 0]], tol=0.5)
    >>> [step.move for step in run.steps]
    ['reflect', 'shrink']
    """
    method = NelderMead(
        alpha=arguments.positive("alpha", alpha),
        beta=arguments.fraction("beta", beta),
        gamma=arguments.greater_than_one("gamma", gamma),
        sigma=arguments.fraction("sigma", sigma),
        variant=arguments.one_of("variant", variant, VARIANTS),
        tol=arguments.non_negative("tol", tol),
    )
    return run_simplex(method, f, start, step, max_iter, max_evals, maximize, progress)
