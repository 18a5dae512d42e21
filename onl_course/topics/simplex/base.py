"""What the views of all simplex methods share."""

import math
from abc import abstractmethod
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...core.status import Status
from ...core.types import Matrix, Vector, norm
from ...methods.simplex.simplex import BuiltSimplex, Candidate, Simplex, SimplexStep
from ...views.controls import Slider, tolerance
from ...views.drawing import palette
from ...views.drawing.backdrops import subscripted
from ...views.drawing.camera import Camera
from ...views.drawing.shapes import Area, Handles, Line, Panel, Shape, Style, broken_line
from ...views.history import thinned
from ...views.latex import (
    Latex,
    bullets,
    exactly,
    some_of,
)
from ...views.path_view import PathView
from ...views.run_view import brief
from ...views.stage import worth_showing
from ...views.working import (
    given,
    largest,
    length,
    total,
)

SIGMA = Slider("sigma", "σ", 0.05, 0.95, 0.05, "sigma: shrinks the simplex")
GAMMA = Slider("gamma", "γ", 1.1, 4, 0.1, "gamma: expands")
TOLERANCE = tolerance("stop when the simplex's relative size is this small")
OLD = Style("simplex", palette.INK, width=1.6, size=6)
NEW = Style("new simplex", palette.GREEN, width=1.5, opacity=0.2)
CENTROID = Style("centroid", palette.PURPLE, marker="D", size=10, hollow=True)
ACCEPTED = Style("accepted", palette.GREEN, size=10)
_SHORT_NAMES = {"reflected": "xᵣ", "expanded": "xₑ", "outside": "outside", "inside": "inside"}


class SimplexView(PathView):
    start_style = palette.named(palette.START, "best first vertex")

    @abstractmethod
    def rule(self) -> str: ...

    @abstractmethod
    def worked_move(self, tex: Latex, before: Any, step: Any) -> list[str]: ...

    @abstractmethod
    def move_words(self, before: Any, step: Any) -> str: ...

    def opening(self, tex: Latex) -> list[str]:
        first = self.initial
        values = [
            f"$X_{{{i}}} = {tex.point(x)}$: {self.evaluation(tex, f'X_{{{i}}}', x, value)}"
            for i, (x, value) in enumerate(zip(first.vertices, first.values, strict=True), start=1)
        ]
        return [
            self.rule(),
            *(self._worked_building(tex, first) if isinstance(first, BuiltSimplex) else []),
            "Sorted from the best to the worst, the first vertices are:",
            bullets(some_of(values, "vertices")),
        ]

    def first_directions(self, tex: Latex, first: BuiltSimplex) -> str:
        return "Each $u_i$ is the unit vector along an axis."

    def _worked_building(self, tex: Latex, first: BuiltSimplex) -> list[str]:
        x, h = first.origin, first.edge
        others = [
            f"$x + h u_{{{i}}} = {(given(x) + h * given(u)).giving(tex, x + h * u)}$"
            for i, u in enumerate(first.directions, start=1)
        ]
        return [
            f"The first simplex joins $x = {tex.point(x)}$ to the points $x + h u_i$, with "
            f"$h = {exactly(h)}$. {self.first_directions(tex, first)}",
            bullets(some_of(others, "vertices")),
        ]

    def worked_step(self, tex: Latex, before: Simplex, step: SimplexStep) -> list[str]:
        vertices = [
            rf"$X_{{{i}}} = {tex.point(x)}$ with ${self.f} = {tex(value)}$"
            for i, (x, value) in enumerate(zip(step.vertices, step.values, strict=True), start=1)
        ]
        return [
            bullets(self.worked_move(tex, before, step)),
            f"*New simplex*, sorted: {'; '.join(some_of(vertices, 'vertices'))}.",
            *self._worked_size(tex, step),
        ]

    def _worked_size(self, tex: Latex, step: SimplexStep) -> list[str]:
        edges = step.vertices[1:] - step.x
        size = largest(*map(norm, edges)) / largest(1, norm(step.x))
        test = self.worked_test(tex, step, (r"\frac{\max_i \|X_i - X_1\|}{\max(1, \|X_1\|)}", size))
        if not test:
            return []
        vectors = {f"X_{{{i}}} - X_1": edge for i, edge in enumerate(edges, 2)} | {"X_1": step.x}
        lengths = [
            rf"$\|{name}\| = {length(v).giving(tex, norm(v))}$" for name, v in vectors.items()
        ]
        return [bullets(some_of(lengths, "edges")), test]

    def worked_centroid(self, tex: Latex, kept: Matrix, centroid: Vector, without: str) -> str:
        mean = (given(1) / len(kept) * total(*kept)).giving(tex, centroid)
        return rf"The centroid of all vertices but ${without}$ is $\bar x = {mean}$."

    def worked_scaling(
        self, tex: Latex, before: Simplex, points: Any, name: str, factor: str, value: float
    ) -> list[str]:
        """X₁ + factor·(Xᵢ - X₁) for each other vertex. `factor` has its sign: "+ \\sigma"."""
        lines, best = [], given(before.x)
        for i, (old, new) in enumerate(zip(before.vertices[1:], points, strict=True), start=2):
            here, edge = f"{name}_{{{i}}}", given(old) - best
            edge = edge if value == 1 else value * edge
            moved = best - edge if factor.startswith("-") else best + edge
            lines.append(
                rf"${here} = X_1 {factor}(X_{{{i}}} - X_1) = {moved.giving(tex, new.x)}$ and "
                f"{self.evaluation(tex, here, new.x, new.f)}"
            )
        return some_of(lines, "vertices")

    def opening_words(self) -> str:
        first = self.initial
        return (
            f"The best vertex is {brief(first.x)}, where f is {self.spoken(first.fx)}; at the "
            f"worst it is {self.spoken(first.values[-1])}."
        )

    def step_words(self, before: Simplex, step: SimplexStep) -> str:
        return (
            f"{self.move_words(before, step)} The best vertex is {brief(step.x)}, where f is "
            f"{self.spoken(step.fx)}, and the size is {brief(step.size)}."
        )

    def headline(self, step: SimplexStep) -> str:
        return step.move

    def footprint(self) -> Matrix:
        simplices = np.array([step.vertices for step in thinned(self.states(), 200)])
        vertices = simplices[:, ::-1].reshape(-1, self.function.n)
        return worth_showing(vertices, settled=self.run.status is not Status.DIVERGED)

    def trail(self, steps: list[Any]) -> list[Shape]:
        if self.stage.flat:
            return []
        outlines = [step.vertices[[0, 1, 2, 0]] for step in steps[:80]]
        latest = [Area([steps[-1].vertices], replace(NEW, label=None))]
        return [broken_line(outlines, Style("simplices", palette.ORANGE, width=1.1)), *latest]

    def first_close_up(self, camera: Camera) -> Panel:
        panel = self.stage.close_up(
            camera, self.initial.vertices, "The first simplex, best to worst"
        )
        return replace(panel, shapes=self._outlined(self.initial))

    def involved(self, before: Simplex, step: SimplexStep) -> ArrayLike:
        return [*before.vertices, *(trial.x for trial in step.trials)]

    def mechanism(self, panel: Panel, before: Simplex, step: SimplexStep) -> list[Shape]:
        shapes: list[Shape] = [] if self.stage.flat else [Area([step.vertices], NEW)]
        centroid = getattr(step, "centroid", None)
        if centroid is not None and not self.stage.flat:
            on_line = [trial.x for trial in step.trials if trial.name != "shrunk"]
            shapes.append(Line([self.reflected_vertex(before, step), *on_line], palette.GUIDE))
        shapes += self._outlined(before)
        for taken, style in ((False, palette.REJECTED), (True, ACCEPTED)):
            trials = [t for t in step.trials if _is_vertex(t, step) == taken]
            names = [self.trial_name(step, trial) for trial in trials]
            shapes.append(self.mark([t.x for t in trials], [t.f for t in trials], style, *names))
        if centroid is not None and not self.stage.flat:
            shapes.append(self.mark(centroid, None, CENTROID))
        return shapes

    def trial_name(self, step: SimplexStep, trial: Candidate) -> str:
        return _SHORT_NAMES.get(trial.name, "")

    def reflected_vertex(self, before: Simplex, step: SimplexStep) -> Vector:
        return np.asarray(before.vertices[-2 if step.move == "reflect second worst" else -1])

    def handles(self) -> Handles:
        first, flat = self.initial, self.stage.flat
        if self._needs_a_number:
            return Handles(self.stage.spots(first.origin), "Drag the start", flat)
        return Handles(self.stage.spots(first.vertices, first.values), "Drag any vertex", flat)

    def dragged(self, handle: int, to: Vector) -> dict[str, Any]:
        if self._needs_a_number:
            return {"start": to}
        first = self.initial
        vertices = first.vertices.copy()
        if isinstance(first, BuiltSimplex):
            # The vertices now go into the box, and a regular simplex's are not round numbers.
            vertices = first.origin + _rounded(vertices - first.origin, first.edge / 100)
        vertices[handle] = to
        return {"start": vertices}

    def pointed(self, nearest_handle: int, at: Vector) -> dict[str, Any]:
        if isinstance(self.initial, BuiltSimplex):
            return {"start": at}
        vertices = self.initial.vertices
        round_off = 1e-12 * np.abs([*vertices, at]).max()
        return {"start": _rounded(vertices - vertices[0] + at, round_off)}

    @property
    def _needs_a_number(self) -> bool:
        """A start of several vertices would give an array to a Python function of a float."""
        return self.function.scalar and self.function.formula is None

    def _outlined(self, simplex: Simplex) -> list[Shape]:
        spots = self.stage.spots(simplex.vertices, simplex.values)
        names = [subscripted("X", i + 1) for i in range(len(spots))]
        corners = self.mark(simplex.vertices, simplex.values, OLD, *names)
        return [Line(np.vstack([spots, spots[:1]]), OLD), corners]


def _rounded(points: Matrix, unit: float) -> Matrix:
    """To the decimal place in which `unit` begins."""
    return np.round(points, -math.floor(math.log10(unit)))


def _is_vertex(trial: Candidate, simplex: Simplex) -> bool:
    return trial.x.tolist() in simplex.vertices.tolist()
