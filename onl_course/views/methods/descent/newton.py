"""Newton's method and Levenberg-Marquardt, in words and pictures."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ....core.types import Matrix, Vector, norm
from ....methods.descent.levenberg_marquardt import (
    GROW_ON,
    VARIANTS,
    LevenbergMarquardt,
    MarquardtStep,
    levenberg_marquardt,
)
from ....methods.descent.newton import Newton, NewtonStep, newton
from ...controls import Choice, Slider
from ...drawing import palette
from ...drawing.shapes import Line, Panel, Shape, Style
from ...latex import Latex, bullets, chain
from ...quadratic import Quadratic
from ...run_view import brief
from .base import NEWTON_POINT
from .short_steps import KEEP_WORSE, TOLERANCE, ShortStepView

OTHER_LAMBDAS = Style("other values of λ", palette.PURPLE, width=1.5)


def worked_inverse(tex: Latex, name: str, matrix: Matrix) -> str:
    """The slides work with H⁻¹, though the library solves a linear system."""
    sides = [f"{name}^{{-1}}"]
    with np.errstate(all="ignore"):
        if len(matrix) == 2:
            (a, b), (c, d) = matrix
            sides.append(
                rf"\frac{{1}}{{{tex(a * d - b * c)}}} {tex.matrix(np.array([[d, -b], [-c, a]]))}"
            )
        return chain(*sides, tex.matrix(_inverse(matrix)))


def _inverse(matrix: Matrix) -> Matrix:
    try:
        return np.asarray(np.linalg.inv(matrix), dtype=float)
    except np.linalg.LinAlgError:
        return np.full(matrix.shape, np.nan)


class HessianStepView(ShortStepView):
    def worked_solve(
        self, tex: Latex, before: Any, step: Any, letter: str, shift: float
    ) -> tuple[list[str], str, str]:
        """Lines that invert H, shifted or not; then H⁻¹∇f in symbols, and in numbers."""
        hessian = self.sign * step.hessian
        shifted = hessian + self.sign * shift * np.eye(len(hessian))
        name = rf"(H {'+' if self.sign > 0 else '-'} {letter} I)" if shift else "H"
        lines = [f"$H = {self.worked_hessian(tex, before.x, step.hessian)[1:]}"]
        if shift:
            lines.append(f"${name[1:-1]} = {tex.matrix(shifted)}$")
        if not before.gradient.any():
            return lines, "0", tex.column(before.gradient)
        if np.isfinite(step.attempt.d).all():
            lines.append(f"${worked_inverse(tex, name, shifted)}$")
        numbers = tex.matrix(_inverse(shifted)) + tex.column(self.sign * before.gradient)
        return lines, rf"{name}^{{-1}}\nabla f(x)", numbers

    def mechanism(self, panel: Panel, before: Any, step: Any) -> list[Shape]:
        q = Quadratic(before.x, before.fx, before.gradient, step.hessian)
        return [
            self.stage.model(panel, q, [before.x, step.attempt.x]),
            *super().mechanism(panel, before, step),
        ]


class NewtonView(HessianStepView):
    method = newton
    shows = Newton
    parameters = (
        Slider("shift", "shift", 0, 10, 0.1, "shift: added to the Hessian's diagonal"),
        TOLERANCE,
    )

    def rule(self, tex: Latex) -> str:
        shift = self.algorithm.shift
        shifted = rf", with $\mu = {Latex()(shift)}$ to shift its diagonal" if shift else ""
        return (
            rf"Always move to $x - H^{{-1}}\nabla f(x)$, where $H$ is the Hessian{shifted}. "
            rf"The tolerance is $\varepsilon = {Latex()(self.algorithm.tol)}$."
        )

    def worked_step(self, tex: Latex, before: Any, step: NewtonStep) -> list[str]:
        lines, symbols, numbers = self.worked_solve(tex, before, step, r"\mu", self.algorithm.shift)
        lines += [
            f"$x^+ = x - {symbols} = {tex.column(before.x)} - {numbers} = {tex.vector(step.x)}$",
            self.evaluation(tex, "x^+", step.x, step.fx),
        ]
        return [bullets(lines), *self.worked_ending(tex, step)]

    def headline(self, step: NewtonStep) -> str:
        lowest, *_, highest = np.linalg.eigvalsh(self.sign * step.hessian)[[0, -1]]
        shape = (
            "a bowl"
            if lowest > 0
            else "a dome"
            if highest < 0
            else "a saddle"
            if lowest * highest < 0
            else "a trough"
        )
        return f"the model is {shape}"

    def step_words(self, before: Any, step: NewtonStep) -> str:
        return (
            f"At {brief(before.x)} {self.headline(step)}. Newton's step {self.outcome_words(step)}."
        )


class MarquardtView(HessianStepView):
    method = levenberg_marquardt
    shows = LevenbergMarquardt
    parameters = (
        Slider("lam", "λ", 1e-4, 1e4, 0.1, "lam: the first weight of the gradient", log=True),
        TOLERANCE,
        Choice("variant", "variant", VARIANTS),
        Choice("grow_on", "λ grows on", GROW_ON),
        KEEP_WORSE,
    )

    def rule(self, tex: Latex) -> str:
        method, given = self.algorithm, Latex()
        step = (
            rf"the slides' sum, $\bar x = x - H^{{-1}}\nabla f(x) {self.downhill} "
            r"\lambda\nabla f(x)$"
            if method.variant == "sum"
            else (
                rf"Marquardt's step, $\bar x = x - (H {'+' if self.sign > 0 else '-'} \lambda "
                rf"I)^{{-1}}\nabla f(x)$"
            )
        )
        by = "a factor of 2" if method.delta_lam is None else f"${given(method.delta_lam)}$"
        return (
            rf"Try {step}, starting with $\lambda = {given(self.initial.next_lam)}$. "
            r"$\lambda$ grows "
            f"by {by} after a {method.grow_on}, and otherwise shrinks by as much. A worse trial is "
            rf"{'kept' if method.keep_worse else 'discarded'}. "
            rf"The tolerance is $\varepsilon = {given(method.tol)}$."
        )

    def worked_step(self, tex: Latex, before: Any, step: MarquardtStep) -> list[str]:
        damped = self.algorithm.variant == "damped"
        lines, symbols, numbers = self.worked_solve(
            tex, before, step, r"\lambda", step.lam * damped
        )
        change = rf"$\lambda$ goes from ${tex(step.lam)}$ to ${tex(step.next_lam)}$."
        if not np.isfinite(step.attempt.d).all():
            return [
                bullets([*lines, f"This matrix is singular, which counts as a failure. {change}"])
            ]
        if not damped:
            symbols += rf" {self.downhill} \lambda\nabla f(x)"
            numbers += (
                rf" {self.downhill} {tex(step.lam)} \cdot {tex.column(self.sign * before.gradient)}"
            )
        lines += [
            rf"$\bar x = x - {symbols} = {tex.column(before.x)} - {numbers} = "
            rf"{tex.vector(step.attempt.x)}$",
            *self.worked_outcome(tex, before, step),
            change,
        ]
        return [bullets(lines), *self.worked_ending(tex, step)]

    def step_words(self, before: Any, step: MarquardtStep) -> str:
        singular = not np.isfinite(step.attempt.d).all()
        outcome = "does not exist, as H + λI is singular" if singular else self.outcome_words(step)
        return (
            f"The step with λ = {brief(step.lam)} {outcome}. The next λ is {brief(step.next_lam)}."
        )

    def involved(self, before: Any, step: MarquardtStep) -> ArrayLike:
        newton = self._newton_point(before, step)
        near = norm(newton - before.x) <= 4 * norm(step.attempt.d)
        return [before.x, step.attempt.x, *[newton] * near]

    def mechanism(self, panel: Panel, before: Any, step: MarquardtStep) -> list[Shape]:
        model, *rest = super().mechanism(panel, before, step)
        if self.stage.flat:
            return [model, *rest]
        newton = self._newton_point(before, step)
        return [
            model,
            Line(self._other_trials(before, step, newton), OTHER_LAMBDAS),
            self.mark(newton, None, NEWTON_POINT),
            *rest,
        ]

    def _newton_point(self, before: Any, step: MarquardtStep) -> Vector:
        with np.errstate(all="ignore"):
            return np.asarray(before.x - _inverse(step.hessian) @ before.gradient)

    def _other_trials(self, before: Any, step: MarquardtStep, newton: Vector) -> Matrix:
        g = before.gradient
        with np.errstate(all="ignore"):
            if self.algorithm.variant == "sum":
                return np.array(
                    [newton, newton - (3 * step.lam + norm(newton - before.x) / (norm(g) or 1)) * g]
                )
            eigenvalues, axes = np.linalg.eigh(step.hessian)
            lams = max(0, -eigenvalues[0]) + np.abs(eigenvalues).max() * np.logspace(-6, 2, 97)
            return np.asarray(before.x - (g @ axes / (eigenvalues + lams[:, None])) @ axes.T)
