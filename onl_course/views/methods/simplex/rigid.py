"""Spendley's method and multidirectional search, whose simplices keep their shape."""

from typing import Any

import numpy as np

from ....methods.simplex.multidirectional import Multidirectional, lowest, multidirectional_search
from ....methods.simplex.simplex import Candidate, Simplex, SimplexStep
from ....methods.simplex.spendley import Spendley, SpendleyStep, spendley
from ...controls import Slider
from ...drawing import palette
from ...drawing.backdrops import subscripted
from ...drawing.shapes import Panel, Shape, broken_line
from ...latex import Latex
from .base import GAMMA, SIGMA, TOLERANCE, SimplexView

STEP = Slider(
    "step",
    "edge",
    0.05,
    5,
    0.05,
    "step: the edge of the first simplex, if the start is a point",
    log=True,
)


class SpendleyView(SimplexView):
    method = spendley
    shows = Spendley
    parameters = (STEP, TOLERANCE)

    def rule(self) -> str:
        return (
            "Reflect the worst vertex, or the second worst if the worst is the newest. Halve the "
            "simplex when its best vertex has outlasted "
            f"{self.algorithm.age_limit(self.function.n)} reflections."
        )

    def worked_move(self, tex: Latex, before: Simplex, step: SpendleyStep) -> list[str]:
        if step.centroid is None:
            return [
                self.move_words(before, step),
                *self.worked_scaling(tex, before, step.trials, "x", r"+ \tfrac12", 0.5),
            ]
        index = before.x.size - (step.move != "reflect")
        name, (new,) = f"X_{{{index + 1}}}", step.trials
        return [
            *[self.move_words(before, step)] * (step.move != "reflect"),
            self.worked_centroid(
                tex, np.delete(before.vertices, index, axis=0), step.centroid, name
            ),
            rf"$x_r = 2\bar x - {name} = 2 \cdot {tex.column(step.centroid)} - "
            rf"{tex.column(before.vertices[index])} = "
            f"{tex.vector(new.x)}$ and {self.evaluation(tex, 'x_r', new.x, new.f)}. "
            f"It replaces ${name}$.",
        ]

    def move_words(self, before: Any, step: SpendleyStep) -> str:
        if step.move == "reflect":
            return "The worst vertex is reflected."
        if step.move != "shrink":
            return (
                "The newest vertex is the worst, and would only flip back, "
                "so the second worst is reflected."
            )
        if before.x.size == 1 and before.newest_is_worst:
            return (
                "The newest vertex is the worse, and would only flip back, so the simplex shrinks."
            )
        return (
            f"The best vertex has outlasted {before.age} reflections, "
            "so the simplex shrinks towards it."
        )

    def clicked(self, x: float, y: float) -> dict[str, Any]:
        return {"start": self.function.as_given(np.array([x, y][: self.function.n]))}


class MultidirectionalView(SimplexView):
    method = multidirectional_search
    shows = Multidirectional
    parameters = (GAMMA, SIGMA, TOLERANCE)

    def rule(self) -> str:
        method, given = self.algorithm, Latex()
        return (
            r"The simplex turns about its best vertex, with $\gamma = "
            rf"{given(method.gamma)}$ and $\sigma = {given(method.sigma)}$."
        )

    def worked_move(self, tex: Latex, before: Simplex, step: SimplexStep) -> list[str]:
        n, f, method = before.x.size, self.f, self.algorithm
        rotated, second = step.trials[:n], step.trials[n:]
        lines = self.worked_scaling(tex, before, rotated, "r", "- ", 1)
        comparison = tex.compare(rf"\min_i {f}(r_i)", lowest(rotated), f"{f}(X_1)", before.fx)
        if step.move == "shrink":
            shrunk = self.worked_scaling(tex, before, second, "x", r"+ \sigma", method.sigma)
            return [*lines, f"${comparison}$, so **shrink**.", *shrunk]
        choice = tex.compare(
            rf"\min_i {f}(s_i)", lowest(second), rf"\min_i {f}(r_i)", lowest(rotated)
        )
        return [
            *lines,
            f"${comparison}$, so try an expansion.",
            *self.worked_scaling(tex, before, second, "s", r"- \gamma", method.gamma),
            f"${choice}$, so accept the "
            f"**{'expansion' if step.move == 'expand' else 'rotation'}**.",
        ]

    def move_words(self, before: Simplex, step: SimplexStep) -> str:
        return {
            "shrink": "No rotated vertex beats the best one, so the simplex shrinks.",
            "rotate": "The rotation finds a better vertex. Expanding does not improve on it.",
            "expand": "The rotation finds a better vertex, and the expansion a better one still.",
        }[step.move]

    def trial_name(self, step: SimplexStep, trial: Candidate) -> str:
        place = next(i for i, other in enumerate(step.trials) if other is trial)
        letter = {"reflected": "r", "expanded": "s"}.get(trial.name)
        return subscripted(letter, place % step.x.size + 2) if letter else ""

    def mechanism(self, panel: Panel, before: Simplex, step: SimplexStep) -> list[Shape]:
        shapes = super().mechanism(panel, before, step)
        if self.stage.flat:
            return shapes
        tried = [[before.x, a.x, b.x, before.x] for a, b in (step.trials[:2], step.trials[2:])]
        return [broken_line(tried, palette.GUIDE), *shapes]
