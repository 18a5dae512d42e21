"""Coordinate search, or compass search (busca coordenada)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...core import arguments
from ...core.docstrings import with_shared_parameters
from ...core.errors import wrong_argument
from ...core.objective import Objective
from ...core.progress import Progress
from ...core.result import Result
from ...core.types import FunctionLike, Matrix
from .pattern_search import PatternSearch, PatternStep
from .polling import MeshStart, run_on_mesh

POLLS = ("opportunistic", "complete")
ORDERS = ("plus-first", "by-axis", "last-success")


@dataclass(frozen=True, eq=False, kw_only=True)
class CoordinateSearch(PatternSearch):
    """A pattern search whose directions are ±e₁, …, ±eₙ."""

    repeats_success: bool

    title = "Coordinate search"

    def directions(self, step: MeshStart, count: int) -> Matrix:
        if not (self.repeats_success and isinstance(step, PatternStep)):
            return self.patterns[0]
        first = next((i for i, visit in enumerate(step.visits) if visit is step.taken), 0)
        return step.directions[[first, *range(first), *range(first + 1, len(step.directions))]]


def compass(order: str | Sequence[int], n: int) -> Matrix:
    axes = list(range(1, n + 1))
    if isinstance(order, str):
        by_axis = arguments.one_of("order", order, ORDERS) == "by-axis"
        signed = [s * i for i in axes for s in (1, -1)] if by_axis else axes + [-i for i in axes]
    else:
        signed = arguments.vector("order", order).tolist()
        if sorted(signed) != sorted(axes + [-i for i in axes]):
            raise wrong_argument(
                "order", order, f"a name, or each of ±1 to ±{n} once, such as [1, -1, …]"
            )
    return np.array([np.sign(i) * np.eye(1, n, abs(int(i)) - 1)[0] + 0.0 for i in signed])


@with_shared_parameters
def coordinate_search(
    f: FunctionLike,
    start: ArrayLike | None = None,
    *,
    step: float = 1.0,
    poll: str = "opportunistic",
    order: str | Sequence[int] = "plus-first",
    shrink: float = 0.5,
    grow: float = 1.0,
    tol: float = 1e-7,
    max_iter: int = 50_000,
    max_evals: int | None = None,
    maximize: bool = False,
    progress: Progress = False,
) -> Result:
    """Try x ± α along each axis. Move to a better point, or shrink α if there is none.

    Parameters
    ----------
    step : float
        The first α > 0.
    poll : "opportunistic" or "complete"
        Take the first better point, or try all 2n and take the best.
    order : "plus-first", "by-axis", "last-success" or a list
        e₁, …, eₙ, -e₁, …, -eₙ; or e₁, -e₁, e₂, …; or with the latest success moved to the
        front; or your own, as signed axis numbers such as [2, -1, 1, -2].
    shrink, grow : float
        The factors for α after a failure (between 0 and 1) and after a success (1 or more).
    tol : float
        Stop when a failure leaves α no greater than this.

    Examples
    --------
    >>> [step.x.tolist() for step in coordinate_search("x^2 + y^2", [1, -1], max_iter=2).steps]
    [[1.0, 0.0], [0.0, 0.0]]
    """
    objective, x = Objective.starting_at(f, start, maximize, max_evals)
    if (growth := arguments.real("grow", grow)) < 1:
        raise wrong_argument("grow", grow, "a number that is 1 or greater")
    method = CoordinateSearch(
        basis=np.eye(x.size),
        patterns=(compass(order, x.size),),
        repeats_success=isinstance(order, str) and order == "last-success",
        complete=arguments.one_of("poll", poll, POLLS) == "complete",
        shrink=arguments.fraction("shrink", shrink),
        grow=growth,
        tol=arguments.non_negative("tol", tol),
    )
    return run_on_mesh(method, objective, x, step, max_iter, progress)
