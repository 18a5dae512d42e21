"""Generalised pattern search (busca padrão)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...core import arguments
from ...core.docstrings import with_shared_parameters
from ...core.errors import wrong_argument
from ...core.objective import Objective
from ...core.progress import Progress
from ...core.result import Result
from ...core.types import FunctionLike, Matrix
from .polling import Memory, MeshMethod, MeshStart, Poll, poll, require_room, run_on_mesh, winner


@dataclass(frozen=True, eq=False)
class PatternStep(Poll):
    directions: Matrix  # one per row, in the order of the poll
    count: int  # of iterations so far


@dataclass(frozen=True, eq=False, kw_only=True)
class PatternSearch(MeshMethod[MeshStart]):
    basis: Matrix
    patterns: tuple[Matrix, ...]  # used in turn, each with a direction per row
    complete: bool
    shrink: float
    grow: float

    title = "Pattern search"

    def iterate(self, f: Objective, step: MeshStart) -> Iterator[PatternStep]:
        x, fx, alpha = step.x, step.fx, step.next_step
        memory = Memory(f, x, fx, alpha)
        while True:
            require_room(x, alpha)
            count = step.count if isinstance(step, PatternStep) else 0
            directions = self.directions(step, count)
            visits = poll(
                memory, (x + alpha * d for d in directions), alpha, fx, complete=self.complete
            )
            if taken := winner(visits, fx):
                x, fx = taken.x, taken.f
            next_alpha = alpha * (self.grow if taken else self.shrink)
            step = PatternStep(
                x, fx, next_alpha, alpha, tuple(visits), taken, directions, count + 1
            )
            alpha = next_alpha
            yield step

    def directions(self, step: MeshStart, count: int) -> Matrix:
        return self.patterns[count % len(self.patterns)]


def _matrix(name: str, value: Any, n: int, *, square: bool = True, whole: bool = True) -> Matrix:
    kind = "of whole numbers" if whole else "of numbers"
    wanted = (
        f"a nonsingular {n} × {n} matrix {kind}"
        if square
        else f"a matrix {kind} with {n} rows, and a direction in each column"
    )
    matrix = arguments.rows(name, value, wanted)
    if len(matrix) != n or (whole and (matrix % 1).any()):
        raise wrong_argument(name, value, wanted)
    lengths = np.abs(matrix).max(axis=1, keepdims=True)
    if square and (
        matrix.shape != (n, n) or not lengths.all() or np.linalg.matrix_rank(matrix / lengths) < n
    ):
        raise wrong_argument(name, value, wanted)
    return matrix


def _is_several_matrices(value: Any) -> bool:
    return not isinstance(value, str) and any(
        arguments.is_rows(entry) for entry in arguments.entries("generating", value)
    )


@with_shared_parameters
def pattern_search(
    f: FunctionLike,
    start: ArrayLike | None = None,
    *,
    step: float = 1.0,
    basis: ArrayLike | None = None,
    generating: ArrayLike | None = None,
    extra: ArrayLike | None = None,
    tau: float = 2.0,
    shrink_exponent: int = -1,
    grow_exponent: int = 1,
    strong: bool = False,
    tol: float = 1e-7,
    max_iter: int = 50_000,
    max_evals: int | None = None,
    maximize: bool = False,
    progress: Progress = False,
) -> Result:
    """Poll x + αd for the columns d of B·[L, M, -M]. Move if one is better, and scale α.

    Parameters
    ----------
    step : float
        The first α > 0.
    basis : n × n matrix, optional
        B, nonsingular. Its columns set the mesh's axes and units. The identity by default.
    generating : n × n matrix of whole numbers, or a list of them, optional
        M, nonsingular; several are used in turn. The identity by default.
    extra : matrix of whole numbers with n rows, optional
        L. Its columns are further directions, which are tried first.
    tau, shrink_exponent, grow_exponent
        α is multiplied by τ > 1 to the power `shrink_exponent` < 0 after a failure, and
        `grow_exponent` ≥ 0 after a success.
    strong : bool
        Poll every direction and take the best, as the strong hypothesis on moves asks.
    tol : float
        Stop when a failure leaves α no greater than this.

    Examples
    --------
    >>> pattern_search("(x - 2)^2 + 9(x - y)^2", [0, 0], extra=[[1], [1]]).steps[0].x
    array([1., 1.])
    """
    objective, x = Objective.starting_at(f, start, maximize, max_evals)
    n, identity = x.size, np.eye(x.size)
    B = identity if basis is None else _matrix("basis", basis, n, whole=False)
    L = np.empty((n, 0)) if extra is None else _matrix("extra", extra, n, square=False)
    given: Any = identity if generating is None else generating
    cores = [
        _matrix("generating", M, n) for M in (given if _is_several_matrices(given) else [given])
    ]
    tau = arguments.greater_than_one("tau", tau)
    most = max(1, int(100 / np.log10(tau)))
    method = PatternSearch(
        basis=B,
        patterns=tuple((B @ np.hstack([L[:, L.any(axis=0)], M, -M])).T + 0.0 for M in cores),
        complete=arguments.flag("strong", strong),
        shrink=tau ** arguments.whole("shrink_exponent", shrink_exponent, -most, -1),
        grow=tau ** arguments.whole("grow_exponent", grow_exponent, 0, most),
        tol=arguments.non_negative("tol", tol),
    )
    return run_on_mesh(method, objective, x, step, max_iter, progress)
