"""The view of any line-search method, with those of steepest descent and conjugate gradients."""

from abc import abstractmethod
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ....core.types import norm
from ....methods.descent.conjugate_gradient import VARIANTS, ConjugateGradient, conjugate_gradient
from ....methods.descent.line_search_method import LINE_SEARCHES, LineStep
from ....methods.descent.steepest_descent import SteepestDescent, steepest_descent
from ....methods.line_search.armijo import Armijo
from ....methods.line_search.exact import ExactSearch, QuadraticStep
from ....methods.line_search.step_rule import LineStart
from ...controls import Choice, Slider, Toggle, tolerance
from ...drawing import palette
from ...drawing.camera import Camera
from ...drawing.shapes import Arrow, Line, Panel, Shape
from ...latex import Latex, bullets
from ...path_view import CURRENT, NEXT
from ...run_view import brief
from .. import along_line
from .base import STEP, DescentView

MU = Slider(
    "mu", "μ", 1e-6, 0.9, 0.05, "mu: the share of the tangent's decrease to demand", log=True
)
TOLERANCE = tolerance("stop when ‖∇f‖ is this small")
LINE_SEARCH = Choice("line_search", "step length", LINE_SEARCHES)
_TRIALS_IN_FULL = 6


class LineSearchView(DescentView):
    @abstractmethod
    def direction_rule(self) -> str: ...

    @abstractmethod
    def worked_direction(self, tex: Latex, before: Any, step: Any) -> list[str]:
        """Bullet points that end with d."""

    @abstractmethod
    def direction_words(self, step: Any) -> str: ...

    def rule(self, tex: Latex) -> str:
        rule, given = self.algorithm.rule, Latex()
        if isinstance(rule, ExactSearch | QuadraticStep):
            length = "an exact search"
        else:
            length = rf"{rule.title}, with $\mu = {given(rule.mu)}$"
            length += "" if isinstance(rule, Armijo) else rf" and $\sigma = {given(rule.sigma)}$"
        return (
            rf"{self.direction_rule()} The step length $\alpha$ comes from {length}, applied to "
            rf"$\varphi(\alpha) = {self.f}(x + \alpha d)$. The tolerance is $\varepsilon = "
            rf"{given(self.algorithm.tol)}$."
        )

    def worked_step(self, tex: Latex, before: Any, step: LineStep) -> list[str]:
        return [
            f"*Direction* at $x = {tex.point(before.x)}$.",
            bullets(self.worked_direction(tex, before, step)),
            r"*Step length.* The slope is $\varphi'(0) = "
            rf"{along_line.worked_slope(tex, self.f, step.line)}$.",
            bullets(self._worked_search(tex, step)),
            *self.worked_arrival(tex, step),
        ]

    def _worked_search(self, tex: Latex, step: LineStep) -> list[str]:
        rule, line = self.algorithm.rule, step.line
        if isinstance(rule, ExactSearch | QuadraticStep):
            move = rf"{tex.column(line.x)} + {tex(step.alpha)} \cdot {tex.column(line.d)}"
            return [
                self._worked_exact(tex, step),
                rf"$x^+ = x + \alpha d = {move} = {tex.vector(step.x)}$",
                self.evaluation(tex, "x^+", step.x, step.fx),
            ]
        befores = [LineStart.on(line), *step.trials]
        worked = [
            along_line.worked_trial(self, tex, rule, *pair)
            for pair in zip(befores, step.trials, strict=False)
        ]
        if len(worked) > _TRIALS_IN_FULL:
            worked[3:-2] = [[f"The next {len(worked) - 5} trials fail too."]]
        return ["<br>".join(lines) for lines in worked]

    def _worked_exact(self, tex: Latex, step: LineStep) -> str:
        rule, line = self.algorithm.rule, step.line
        if isinstance(rule, QuadraticStep):
            curvature = f"{tex.row(line.d)} {tex.matrix(rule.Q)} {tex.column(line.d)}"
            total = tex(float(line.d @ rule.Q @ line.d))
            return (
                rf"${self.f}$ is quadratic, with Hessian $Q$, "
                rf"and $d^T Q d = {curvature} = {total}$. So "
                rf"$\alpha = -\frac{{\varphi'(0)}}{{d^T Q d}} = "
                rf"\frac{{{tex(-line.slope)}}}{{{total}}} = {tex(step.alpha)}$."
            )
        written = along_line.worked_polynomial(self, tex, line, 0).strip()
        return (
            rf"{written} Solving $\varphi'(\alpha) = 0$ numerically gives $\alpha = "
            rf"{tex(step.alpha)}$."
        ).strip()

    def step_words(self, before: Any, step: LineStep) -> str:
        count = len(step.trials)
        if isinstance(self.algorithm.rule, ExactSearch | QuadraticStep):
            search = f"The exact search gives α = {brief(step.alpha)}"
        else:
            refused = "at once" if count == 1 else f"after refusing {count - 1}"
            search = f"The search accepts α = {brief(step.alpha)} {refused}"
        return (
            f"{self.direction_words(step)}: d = {brief(step.direction.d)}. {search}. "
            f"Now {self.arrival_words(step)}."
        )

    def headline(self, step: LineStep) -> str:
        return f"α = {brief(step.alpha)}"

    def involved(self, before: Any, step: LineStep) -> ArrayLike:
        longest = max([step.alpha, *(trial.alpha for trial in self._refused(step))])
        return [before.x, step.x, step.line.at(min(longest, 4 * step.alpha))]

    def mechanism(self, panel: Panel, before: Any, step: LineStep) -> list[Shape]:
        refused = self._refused(step)
        spots = self.stage.spots(
            [step.line.at(t.alpha) for t in refused], [t.probe.value for t in refused]
        )
        tail, head = self.stage.spots([before.x, step.x], [before.fx, step.fx])
        shapes: list[Shape] = []
        if not self.stage.flat:
            ray = [before.x, step.line.at(max(1.3 * step.alpha, *(t.alpha for t in step.trials)))]
            shapes.append(Line(ray, palette.named(palette.GUIDE, "along d")))
        return [
            *shapes,
            Arrow(tail, head, STEP),
            *along_line.trial_marks(refused, spots, named=True),
            self.mark(before.x, before.fx, CURRENT),
            self.mark(step.x, step.fx, NEXT),
        ]

    def frame(self, k: int, camera: Camera) -> list[Panel]:
        panels = super().frame(k, camera)
        if self.function.n > 2 and k:
            step = self.moves[k][1]
            reach = along_line.reach(step.trials, [])
            panels[0] = along_line.profile_panel(
                self, self.algorithm.rule, step.line, step.trials, reach
            )
        return panels

    def _refused(self, step: LineStep) -> list[Any]:
        """An exact search's trials are arithmetic, not decisions, so they are not shown."""
        return [] if isinstance(self.algorithm.rule, ExactSearch) else list(step.trials[:-1])

    def minus_gradient(self, tex: Latex, step: LineStep) -> str:
        return rf"$d = -\nabla {self.f}(x) = {tex.vector(step.direction.d)}$"


class SteepestDescentView(LineSearchView):
    method = steepest_descent
    shows = SteepestDescent
    parameters = (MU, TOLERANCE, LINE_SEARCH, Toggle("normalize", "unit direction"))

    def direction_rule(self) -> str:
        scaled = ", scaled to length 1" * self.algorithm.normalize
        return rf"The direction is $d = -\nabla {self.f}(x)${scaled}."

    def worked_direction(self, tex: Latex, before: Any, step: LineStep) -> list[str]:
        if not self.algorithm.normalize:
            return [self.minus_gradient(tex, step)]
        numbers = rf"-\frac{{1}}{{{tex(norm(before.gradient))}}} {tex.column(before.gradient)}"
        symbols = rf"-\nabla {self.f}(x) / \|\nabla {self.f}(x)\|"
        return [f"$d = {symbols} = {numbers} = {tex.vector(step.direction.d)}$"]

    def direction_words(self, step: LineStep) -> str:
        return "The direction is the steepest"


class ConjugateGradientView(LineSearchView):
    method = conjugate_gradient
    shows = ConjugateGradient
    parameters = (
        TOLERANCE,
        Choice("variant", "β by", VARIANTS),
        LINE_SEARCH,
        Toggle("restart", "restart"),
    )

    def direction_rule(self) -> str:
        name = (
            "Fletcher and Reeves" if self.algorithm.variant == VARIANTS[0] else "Polak and Ribière"
        )
        restart = " It goes back to $-g$ after every $n$ directions." * self.algorithm.restart
        return (
            rf"With $g = \nabla {self.f}(x)$, and $g^-$ and $d^-$ from the previous iteration, the "
            rf"direction is $d = -g + \beta d^-$, by the $\beta$ of {name}.{restart}"
        )

    def worked_direction(self, tex: Latex, before: Any, step: Any) -> list[str]:
        chosen, g = step.direction, before.gradient
        if chosen.beta is None:
            return [f"{self.direction_words(step)}: {self.minus_gradient(tex, step)}."]
        old = before.line.gradient
        name, change = ("g", g) if self.algorithm.variant == VARIANTS[0] else ("(g - g^-)", g - old)
        mixed = -g + chosen.beta * before.direction.d
        lines = [
            rf"$\beta = \frac{{g^T {name}}}{{(g^-)^T g^-}} = "
            rf"\frac{{{tex.dot(g, change)}}}{{{tex.dot(old, old)}}} = {tex(chosen.beta)}$",
            rf"$d = -g + \beta d^- = {tex.column(-g)} + {tex.factor(chosen.beta)} \cdot "
            rf"{tex.column(before.direction.d)} = {tex.vector(mixed)}$",
        ]
        if chosen.kind == "not descent":
            lines.append(
                rf"$g^T d = {tex(float(g @ mixed))} \ge 0$, so use "
                rf"{self.minus_gradient(tex, step)} instead."
            )
        return lines

    def involved(self, before: Any, step: LineStep) -> ArrayLike:
        return [
            *np.asarray(super().involved(before, step)),
            before.x - step.alpha * before.gradient,
        ]

    def worked_arrival(self, tex: Latex, step: LineStep) -> list[str]:
        arrival, test = super().worked_arrival(tex, step)
        rule, line = self.algorithm.rule, step.line
        if isinstance(rule, QuadraticStep):
            numbers = (
                rf"{tex.column(line.gradient)} + {tex(step.alpha)} \cdot "
                rf"{tex.column(rule.Q @ line.d)}"
            )
            arrival += rf" The short way to that gradient is $g + \alpha Q d = {numbers}$."
        return [arrival, test]

    def direction_words(self, step: Any) -> str:
        return {
            "first": "The first direction is the steepest",
            "restart": "It is time to restart with the steepest direction",
            "not descent": "The mixed direction does not descend, so the steepest replaces it",
            "conjugate": (
                f"The steepest direction gets β = {brief(step.direction.beta or 0)} times the "
                "previous one"
            ),
        }[step.direction.kind]

    def mechanism(self, panel: Panel, before: Any, step: Any) -> list[Shape]:
        shapes = super().mechanism(panel, before, step)
        if self.stage.flat or step.direction.kind != "conjugate":
            return shapes
        corner = before.x - step.alpha * before.gradient
        return [
            Arrow(before.x, corner, replace(STEP, label="steepest part", colour=palette.VERMILION)),
            Arrow(corner, step.x, replace(STEP, label="β × previous d", colour=palette.PURPLE)),
            *shapes,
        ]
