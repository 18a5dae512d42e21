"""Safeguarded Newton and the quasi-Newton methods, in words and pictures."""

from typing import Any

import numpy as np

from ....core.types import Matrix
from ....methods.descent.quasi_newton import QuasiNewton, SecantDirection, quasi_newton
from ....methods.descent.safeguarded_newton import SafeguardedNewton, safeguarded_newton
from ....methods.descent.secant import UPDATES
from ...controls import Choice, Slider
from ...drawing.shapes import Panel, Shape
from ...latex import Latex
from ...quadratic import Quadratic
from .base import NEWTON_POINT
from .elimination import worked_system
from .line_searches import LINE_SEARCH, MU, TOLERANCE, LineSearchView

_SAFEGUARDS = {
    "newton": "Newton's direction descends, so it is used",
    "singular": "The Hessian is singular, so the steepest direction is used",
    "orthogonal": "Newton's direction has a slope within η of zero, so the steepest one is used",
    "reversed": "Newton's direction leads the wrong way, so it is reversed",
}


class SafeguardedNewtonView(LineSearchView):
    method = safeguarded_newton
    shows = SafeguardedNewton
    parameters = (
        Slider("eta", "η", 1e-30, 100, 0.5, "eta: slopes this near zero count as zero", log=True),
        MU,
        TOLERANCE,
    )

    def direction_rule(self) -> str:
        return (
            rf"Newton's direction $d_N$ solves $\nabla^2 {self.f}(x)\, d_N = -\nabla {self.f}(x)$. "
            rf"It is tested with $\eta = {Latex()(self.algorithm.eta)}$."
        )

    def worked_direction(self, tex: Latex, before: Any, step: Any) -> list[str]:
        chosen = step.direction
        lines = [
            self.worked_hessian(tex, before.x, chosen.hessian),
            *worked_system(tex, chosen.system),
        ]
        if chosen.kind == "singular":
            return [
                *lines,
                f"**Safeguard**: there is no unique $d_N$, so {self.minus_gradient(tex, step)}.",
            ]
        newton, slope, eta = chosen.system.solution, chosen.newton_slope, self.algorithm.eta
        name = rf"\nabla {self.f}(x)^T d_N"
        lines.append(
            f"$d_N = {tex.vector(newton)}$ and ${name} = {tex.dot(before.gradient, newton)} = "
            f"{tex(slope)}$"
        )
        size = tex.at_most(f"|{name}|", abs(slope), r"\eta", eta, chosen.kind == "orthogonal")
        d = tex.vector(chosen.d)
        return [
            *lines,
            {
                "orthogonal": (
                    f"**Safeguard**: ${size}$, so $d_N$ counts as orthogonal to the gradient, "
                    f"and {self.minus_gradient(tex, step)}."
                ),
                "reversed": (
                    rf"**Safeguard**: ${name} > \eta$, so $d_N$ is an ascent direction, "
                    rf"and $d = -d_N = {d}$."
                ),
                "newton": f"${size}$ and the slope is negative, so $d_N$ descends: $d = d_N$.",
            }[chosen.kind],
        ]

    def direction_words(self, step: Any) -> str:
        return _SAFEGUARDS[step.direction.kind]

    def headline(self, step: Any) -> str:
        kind = step.direction.kind
        return (
            f"{'Newton’s direction' if kind == 'newton' else f'safeguard ({kind})'}, "
            f"{super().headline(step)}"
        )

    def involved(self, before: Any, step: Any) -> Any:
        behind = [before.x - min(1, 4 * step.alpha) * step.direction.d] * (
            step.direction.kind == "reversed"
        )
        return [*np.asarray(super().involved(before, step)), *behind]

    def mechanism(self, panel: Panel, before: Any, step: Any) -> list[Shape]:
        chosen = step.direction
        q = Quadratic(before.x, before.fx, before.gradient, chosen.hessian)
        shapes = [
            self.stage.model(panel, q, [before.x, step.x]),
            *super().mechanism(panel, before, step),
        ]
        if chosen.kind in ("reversed", "orthogonal"):
            newton = before.x + chosen.system.solution
            shapes.append(self.mark(newton, q(newton[None]), NEWTON_POINT))
        return shapes


class QuasiNewtonView(LineSearchView):
    method = quasi_newton
    shows = QuasiNewton
    parameters = (MU, TOLERANCE, Choice("update", "update", tuple(UPDATES)), LINE_SEARCH)

    def direction_rule(self) -> str:
        update = self.algorithm.update.upper()
        return (
            rf"The direction is $d = -H\nabla {self.f}(x)$, "
            rf"and $H$ is updated by the {update} formula."
        )

    def worked_direction(self, tex: Latex, before: Any, step: Any) -> list[str]:
        chosen, g = step.direction, before.gradient
        if chosen.s is None:
            lines = [f"The first matrix is $H = {tex.matrix(chosen.H)}$."]
        else:
            lines = self._worked_update(tex, before, chosen)
        d = -chosen.H @ g
        lines.append(
            rf"$d = -H\nabla {self.f}(x) = -{tex.matrix(chosen.H)} {tex.column(g)} = "
            rf"{tex.vector(d)}$"
        )
        if chosen.kind == "gradient":
            lines.append(
                rf"**Safeguard**: $\nabla {self.f}(x)^T d = {tex(float(g @ d))} \ge 0$, "
                r"so this $d$ does "
                f"not descend. Use {self.minus_gradient(tex, step)}, and keep $H$."
            )
        return lines

    def _worked_update(self, tex: Latex, before: Any, chosen: SecantDirection) -> list[str]:
        s, y, old, f = chosen.s, chosen.y, before.direction.H, self.f
        assert s is not None and y is not None
        sy = float(s @ y)
        lines = [
            "With $x^-$ the previous point, $s = x - x^- = "
            f"{tex.column(before.x)} - {tex.column(before.line.x)} = {tex.vector(s)}$",
            rf"$y = \nabla {f}(x) - \nabla {f}(x^-) = {tex.column(before.gradient)} - "
            rf"{tex.column(before.line.gradient)} = {tex.vector(y)}$",
            f"$s^T y = {tex.dot(s, y)} = {tex(sy)}$",
        ]
        if not chosen.updated:
            return [*lines, "The update would divide by nearly zero, so $H$ stays as it is."]
        gained = tex.matrix(np.outer(s, s) / sy)
        if self.algorithm.update == "dfp":
            Hy = old @ y
            lines.append(
                f"$Hy = {tex.vector(Hy)}$ and $y^T H y = {tex.dot(y, Hy)} = {tex(float(y @ Hy))}$"
            )
            symbols = r"H - \frac{H y y^T H}{y^T H y} + \frac{s s^T}{s^T y}"
            numbers = f"{tex.matrix(old)} - {tex.matrix(np.outer(Hy, Hy) / (y @ Hy))}"
        else:
            left: Matrix = np.eye(s.size) - np.outer(s, y) / sy
            symbols = (
                r"\left(I - \frac{s y^T}{s^T y}\right) H \left(I - \frac{y s^T}{s^T y}\right) "
                r"+ \frac{s s^T}{s^T y}"
            )
            numbers = " ".join(map(tex.matrix, (left, old, left.T)))
        return [
            *lines,
            rf"$H \leftarrow {symbols}$<br>$= {numbers} + {gained}$<br>$= {tex.matrix(chosen.H)}$",
        ]

    def direction_words(self, step: Any) -> str:
        chosen = step.direction
        learnt = (
            "H is the first matrix"
            if chosen.s is None
            else "H has learnt from the last step"
            if chosen.updated
            else "H could not be updated"
        )
        if chosen.kind == "gradient":
            return f"{learnt}, but its direction does not descend, so the steepest one is used"
        return f"{learnt}, and gives the direction"

    def mechanism(self, panel: Panel, before: Any, step: Any) -> list[Shape]:
        q = Quadratic(
            before.x, before.fx, before.gradient, np.linalg.pinv(np.nan_to_num(step.direction.H))
        )
        return [
            self.stage.model(panel, q, [before.x, step.x]),
            *super().mechanism(panel, before, step),
        ]
