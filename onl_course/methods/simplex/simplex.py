"""What the simplex methods share: the sorted simplex, its size, and the first one."""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar, NamedTuple, TypeAlias

import numpy as np

from ...core import arguments, notation
from ...core.algorithm import Algorithm, Inequality, Row, Step, within_tol
from ...core.driver import drive
from ...core.errors import InputError, wrong_argument
from ...core.function import Function
from ...core.objective import Objective
from ...core.problem import start_of
from ...core.progress import Progress
from ...core.quantity import Quantities, Quantity
from ...core.result import Result
from ...core.status import Halt, Status
from ...core.types import FunctionLike, Matrix, Vector

Sorted: TypeAlias = tuple[Vector, float, Matrix, tuple[float, ...]]


class Candidate(NamedTuple):
    name: str  # "reflected", "expanded", "outside", "inside" or "shrunk"
    x: Vector
    f: float


@dataclass(frozen=True, eq=False)
class Simplex(Step):
    """The vertices, one per row, from the best, which is x, to the worst."""

    x: Vector
    vertices: Matrix
    values: tuple[float, ...]

    @property
    def size(self) -> float:
        """The longest edge from the best vertex, relative to that vertex if it is large."""
        best, *others = self.vertices.tolist()
        return max(map(partial(math.dist, best), others)) / max(1, math.hypot(*best))

    def row(self, sign: float) -> Row:
        return {
            "simplex": self.vertices,
            "f_simplex": tuple(sign * value for value in self.values),
            "size": self.size,
        }


@dataclass(frozen=True, eq=False)
class BuiltSimplex(Simplex):
    """A first simplex that was made from a single point."""

    origin: Vector
    edge: float
    directions: Matrix  # from the origin to the other vertices, one per row


@dataclass(frozen=True, eq=False)
class SimplexStep(Simplex):
    move: str
    trials: tuple[Candidate, ...]  # in the order tried, the rejected ones included

    def row(self, sign: float) -> Row:
        return {"move": self.move, **super().row(sign)}


@dataclass(frozen=True, kw_only=True)
class SimplexMethod(Algorithm[Simplex]):
    tol: float

    quantities: ClassVar[Quantities] = (
        Quantity("centroid", "x̄", "the centroid of the vertices that stay", "point"),
        Quantity("xr", "xᵣ", "the reflected point", "point"),
        Quantity("fr", "f(xᵣ)", "the value at the reflected point"),
        Quantity("move", "move", "what was done to the simplex", "word"),
        Quantity("simplex", "simplex", "its vertices, the best first", "points"),
        Quantity("f_simplex", "f(Xᵢ)", "the values at the vertices", "numbers"),
        Quantity("size", "size", "the longest edge from X₁, over max(1, ‖X₁‖)"),
        Quantity("x", "X₁", "the best vertex", "point"),
        Quantity("f", "f(X₁)", "the value at the best vertex"),
    )

    def stopping_tests(self, step: Simplex) -> tuple[Inequality, ...]:
        return (within_tol("size", step.size, self.tol),) if isinstance(step, SimplexStep) else ()

    def remarks(self, f: Objective, first: Simplex, last: Simplex) -> list[str]:
        if self.converged(last) and first.size <= self.tol / 10:
            return ["But the first simplex already met that test. Use a larger one."]
        if self.converged(last) and flatness(last.vertices) < 1e-6 * flatness(first.vertices):
            return [
                "The simplex has gone flat, which can end a run early. Start again from x to check."
            ]
        return []


def in_order(vertices: Matrix, values: Sequence[float]) -> Sorted:
    """The first fields of a Simplex. The sort is stable, so a vertex goes after its equals."""
    order = sorted(range(len(values)), key=values.__getitem__)
    ordered = vertices.take(order, axis=0)
    return ordered[0], values[order[0]], ordered, tuple([values[i] for i in order])


def centroid_of(points: Matrix) -> Vector:
    # In the plane, where a slider waits for the run, NumPy's general sum is its dearest line.
    total: Vector = points[0] + points[1] if len(points) == 2 else np.add.reduce(points)
    return total / float(len(points))


def tried(f: Objective, name: str, x: Vector) -> Candidate:
    return Candidate(name, x, f(x))


def scaled(f: Objective, simplex: Simplex, factor: float, name: str) -> tuple[Candidate, ...]:
    """Every vertex but the best, moved along its edge from the best."""
    points = simplex.x + factor * (simplex.vertices[1:] - simplex.x)
    if (points == simplex.vertices[1:]).all():
        raise Halt(Status.STALLED, "round-off stops the simplex from shrinking. Use a larger tol")
    return tuple(tried(f, name, x) for x in points)


def around_best(simplex: Simplex, others: Sequence[Candidate]) -> Sorted:
    vertices = np.array([simplex.x, *(other.x for other in others)])
    return in_order(vertices, [simplex.fx, *(other.f for other in others)])


def with_vertex(simplex: Simplex, index: int, new: Candidate) -> Sorted:
    """The simplex with a new vertex in place of the one at `index`."""
    rows, values = list(range(len(simplex.values))), list(simplex.values)
    del rows[index], values[index]
    place = bisect_right(values, new.f)  # after its equals
    rows.insert(place, index)
    values.insert(place, new.f)
    vertices = simplex.vertices.take(rows, axis=0)
    vertices[place] = new.x
    return vertices[0], values[0], vertices, tuple(values)


def flatness(vertices: Matrix) -> float:
    """The simplex's least width over its greatest: 0 if it is degenerate."""
    widths = np.linalg.svd(vertices[1:] - vertices[0], compute_uv=False)
    return float(widths[-1] / widths[0]) if widths[0] else 1.0


def run_simplex(
    method: SimplexMethod,
    f: FunctionLike,
    start: Any,
    step: float,
    max_iter: int,
    max_evals: int | None,
    maximize: bool,
    progress: Progress,
    edges: Callable[[int], Matrix] = np.eye,
) -> Result:
    """`edges(n)`, times `step`, lead from a single starting point to the other vertices."""
    start, step = start_of(f, start), arguments.positive("step", step)
    if given := arguments.is_rows(start):
        vertices = _given_simplex(start)
    else:
        x = arguments.vector("start", start)
        vertices = np.vstack([x, x + step * edges(x.size)])
        if _is_degenerate(vertices):
            raise wrong_argument("step", step, f"large enough to change x = {notation.point(x)}")
    scalar = not given and arguments.is_single_number(start)
    function = Function(f, vertices.shape[1], scalar=scalar)
    objective = Objective(function, maximize=maximize, max_evals=max_evals)

    def begin() -> Simplex:
        first = objective(vertices[0]) if given else objective.first_value(vertices[0])
        ordered = in_order(vertices, [first, *map(objective, vertices[1:])])
        return Simplex(*ordered) if given else BuiltSimplex(*ordered, x, step, edges(x.size))

    return drive(method, objective, begin, max_iter, Result, progress)


def _given_simplex(start: Any) -> Matrix:
    wanted = "a point, or a simplex of n + 1 points with n coordinates each"
    vertices = arguments.rows("start", start, wanted)
    if len(vertices) != vertices.shape[1] + 1:
        raise wrong_argument("start", start, wanted)
    if _is_degenerate(vertices):
        place = {1: "coincide", 2: "lie on one line"}.get(len(vertices) - 1, "lie in one plane")
        raise InputError(
            f"start is a degenerate simplex: its vertices {place}, and the method could never "
            "search in the other directions. Move one of them."
        )
    return vertices


def _is_degenerate(vertices: Matrix) -> bool:
    edges = vertices[1:] - vertices[0]
    spread = np.abs(edges).max(axis=0)
    # Each variable is judged in its own unit, and by the round-off in its coordinates.
    blur = 1e-14 * (np.abs(vertices).max(axis=0) / spread).max() if spread.all() else 1
    return not spread.all() or bool(np.linalg.svd(edges / spread, compute_uv=False)[-1] <= blur)
