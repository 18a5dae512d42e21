"""Lucidi and Sciandrone's method and random directions, which need no mesh."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ....methods.direct_search.lucidi_sciandrone import (
    VARIANTS,
    Leg,
    LucidiSciandrone,
    Sweep,
    lucidi_sciandrone,
)
from ....methods.direct_search.random_directions import (
    Demand,
    RandomDirections,
    WalkStart,
    WalkStep,
    random_directions,
)
from ...controls import Choice, Slider
from ...drawing import palette
from ...drawing.shapes import Arrow, Line, Panel, Shape, Style
from ...latex import Latex, abridged_lines, bullets
from ...path_view import CURRENT, NEXT
from ...run_view import brief
from .base import REFUSED, STEP, TOLERANCE, DirectSearchView
from .mads import SEED

PASSED = Style("enough decrease", palette.GREEN, size=7)
MOVE = Style("move", palette.INK, width=1.6)


class LucidiSciandroneView(DirectSearchView):
    method = lucidi_sciandrone
    shows = LucidiSciandrone
    parameters = (
        STEP,
        Slider("gamma", "γ", 1e-6, 100, 0.25, "gamma: a step must gain γα²", log=True),
        Slider("delta", "δ", 0.1, 0.9, 0.05, "delta: a step that succeeds is divided by this"),
        Slider("theta", "θ", 0.1, 0.9, 0.05, "theta: a step that fails is multiplied by this"),
        TOLERANCE,
        Choice("variant", "variant", VARIANTS),
    )

    def rule(self) -> str:
        method, given = self.algorithm, Latex()
        directions = (
            r"$\pm e_i$"
            if method.variant == "basic"
            else "the $e_i$, and then a guess at the steepest one"
        )
        return (
            rf"The directions $p$ are {directions}. From $b$, "
            rf"a step passes if ${self.f}(b + \alpha p) \le {self.f}(b) - \gamma\alpha^2$. "
            rf"The data are $\gamma = {given(method.gamma)}$, "
            rf"$\delta = {given(method.delta)}$ and $\theta = {given(method.theta)}$."
        )

    def worked_step(self, tex: Latex, before: Sweep, step: Sweep) -> list[str]:
        legs = [
            self._worked_leg(tex, leg, after)
            for leg, after in zip(step.legs, step.next_steps, strict=True)
        ]
        return [
            bullets(abridged_lines(legs)),
            f"The new point is $x = {tex.point(step.x)}$, with ${self.f}(x) = {tex(step.fx)}$.",
            self.worked_stop(tex, step, r"\max_i \alpha_i"),
        ]

    def _worked_leg(self, tex: Latex, leg: Leg, next_step: float) -> str:
        lines = []
        for number, (alpha, value) in enumerate(leg.trials, start=1):
            passed, gamma = number < len(leg.trials), self.algorithm.gamma
            bound = rf"{tex(leg.fy)} - {Latex().factor(gamma)} \cdot {tex.factor(alpha)}^2"
            lines.append(
                rf"$\alpha = {tex(alpha)}$: "
                + self.evaluation(tex, r"b + \alpha p", leg.y + alpha * leg.p, value)
                + f", which **{'passes' if passed else 'fails'}** the bound ${bound}$."
            )
        ending = rf"Move by $\alpha = {tex(leg.alpha)}$." if leg.alpha else "Stay."
        opening = f"From $b = {tex.point(leg.y)}$ along $p = {tex.point(leg.p)}$:"
        return "<br>".join(
            [opening, *abridged_lines(lines), f"{ending} The next step here is ${tex(next_step)}$."]
        )

    def step_words(self, before: Sweep, step: Sweep) -> str:
        return (
            f"{self.headline(step).capitalize()}, with steps "
            f"{brief([leg.alpha for leg in step.legs])}. Now x = {brief(step.x)}, where f is "
            f"{self.spoken(step.fx)}. The next steps are {brief(step.next_steps)}."
        )

    def headline(self, step: Sweep) -> str:
        return f"{sum(bool(leg.alpha) for leg in step.legs)} of {len(step.legs)} directions succeed"

    def involved(self, before: Sweep, step: Sweep) -> ArrayLike:
        return [before.x, *(leg.y + alpha * leg.p for leg in step.legs for alpha, _ in leg.trials)]

    def mechanism(self, panel: Panel, before: Sweep, step: Sweep) -> list[Shape]:
        trials = [
            (leg.y + alpha * leg.p, value, i < len(leg.trials))
            for leg in step.legs
            for i, (alpha, value) in enumerate(leg.trials, start=1)
        ]
        corners = [(before.x, before.fx), *(leg.end for leg in step.legs)]
        shapes: list[Shape] = [
            Line(self.stage.spots([x for x, _ in corners], [v for _, v in corners]), MOVE)
        ]
        shapes += [self.mark(before.x, before.fx, CURRENT), self.mark(step.x, step.fx, NEXT)]
        for outcome, style in ((True, PASSED), (False, REFUSED)):
            chosen = [i for i, (*_, passed) in enumerate(trials) if passed == outcome]
            shapes.append(
                self.numbered(
                    [trials[i][0] for i in chosen],
                    [trials[i][1] for i in chosen],
                    np.add(chosen, 1),
                    style,
                )
            )
        return shapes


class RandomDirectionsView(DirectSearchView):
    method = random_directions
    shows = RandomDirections
    parameters = (
        replace(STEP, letter="Δ", hint="step: the longest direction"),
        Slider("M", "M", 1, 20, 1, "M: how many values the rule remembers"),
        Slider("eta", "η", 1e-6, 100, 0.25, "eta: how far f may rise at first", log=True),
        Slider("beta", "β", 1e-14, 10, 0.5, "beta: a step must gain α²β", log=True),
        SEED,
        TOLERANCE,
    )

    def rule(self) -> str:
        return (
            rf"A full step along a random $\pm d$ must reach ${self.f}(x) + \eta - \beta$, "
            r"and is then extended. A shorter one "
            r"must reach $\bar f + \eta - \alpha^2\beta$, where $\bar f$ is the highest of "
            rf"the last $M = {self.algorithm.M}$ values."
        )

    def worked_step(self, tex: Latex, before: WalkStart, step: WalkStep) -> list[str]:
        lines, extending, previous = [], False, before.fx
        for alpha, value in step.trials:
            demand = step.demand._replace(reference=before.fx) if abs(alpha) == 1 else step.demand
            if extending:
                verdict = "f rises, so stop" if value > previous else "no rise, so go on"
            else:
                verdict = (
                    f"it **{'meets' if demand.is_met(alpha, value) else 'misses'}** the bound "
                    f"${_bound(tex, demand, alpha)}$"
                )
                extending = demand.is_met(alpha, value)
            found = self.evaluation(tex, r"x + \alpha d", before.x + alpha * step.d, value)
            lines.append(rf"$\alpha = {tex(alpha)}$: {found}; {verdict}.")
            previous = value
        shortened = " Steps shorter than $d$ come from parabolas through the earlier values." * (
            step.phase == "backtrack"
        )
        return [
            rf"The direction is $d = {tex.point(step.d)}$, with $\eta = "
            rf"{tex(step.demand.eta)}$ and $\beta = {tex(step.demand.beta)}$.{shortened}",
            bullets(abridged_lines(lines)),
            rf"With $\alpha = {tex(step.alpha)}$, the new point is $x = {tex.point(step.x)}$.",
            self.worked_stop(tex, step, r"\text{longest recent step}"),
        ]

    def step_words(self, before: WalkStart, step: WalkStep) -> str:
        how = (
            "A full step is accepted, and extended if that helps"
            if step.phase == "extrapolate"
            else "Neither full step will do, so the step is shortened"
        )
        rise = ", which is worse than before" * (step.fx > before.fx)
        return (
            f"d = {brief(step.d)}. {how}: α = {brief(step.alpha)}. Now x = {brief(step.x)}, "
            f"where f is {self.spoken(step.fx)}{rise}."
        )

    def headline(self, step: WalkStep) -> str:
        return f"{step.phase}, α = {brief(step.alpha)}"

    def involved(self, before: WalkStart, step: WalkStep) -> ArrayLike:
        return [before.x + alpha * step.d for alpha in (-1, 1, *(a for a, _ in step.trials))]

    def mechanism(self, panel: Panel, before: WalkStart, step: WalkStep) -> list[Shape]:
        alphas, values = np.array(step.trials).T
        points, others = before.x + np.outer(alphas, step.d), alphas != step.alpha
        line = (
            []
            if self.stage.flat
            else before.x + np.outer([min(-1, *alphas), max(1, *alphas)], step.d)
        )
        numbers = np.arange(alphas.size) + 1
        return [
            Line(line, palette.named(palette.GUIDE, "along ±d")),
            Arrow(self.stage.spots(before.x, before.fx), self.stage.spots(step.x, step.fx), MOVE),
            self.mark(before.x, before.fx, CURRENT),
            self.numbered(points[others], values[others], numbers[others], REFUSED),
            self.numbered(step.x, step.fx, numbers[~others], NEXT),
        ]


def _bound(tex: Latex, demand: Demand, alpha: float) -> str:
    total = demand.reference + demand.eta - alpha * alpha * demand.beta
    return (
        rf"{tex(demand.reference)} + {tex(demand.eta)} - {tex.factor(alpha)}^2 \cdot "
        rf"{tex(demand.beta)} = {tex(total)}"
    )
