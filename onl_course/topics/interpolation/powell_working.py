"""The worked solution that UOBYQA and NEWUOA share."""

from abc import abstractmethod
from dataclasses import replace
from typing import Any, ClassVar

from ...core.types import Vector, norm
from ...methods.interpolation.powell.loop import PowellStep, Repair, Sought, exceeds
from ...methods.interpolation.powell.samples import usable
from ...views.latex import LONGEST, Latex, bullets, exactly, some_of
from ...views.run_view import RunView
from ...views.working import Working, given, largest, length, root
from ..descent.subproblems import Subproblem
from .first_lagrange import worked_first_functions
from .first_model import gradient_of, worked_first_model
from .lagrange import MOST_WORKED, Functions, step_of, values_at_trial, worked_values
from .lagrange_update import Exchange, Renewal, rescaled, worked_model, worked_others
from .powell_scores import Scoring, worked_scores

State = PowellStep[Any]
_LETTERS = "p", "d", "s"
_ROUND_OFF = 1e-13
Rule = tuple[str, Working]  # in symbols, and in numbers


class PowellWorking(RunView):
    explained_in_full, explained_ends = 6, (3, 1)  # each iteration takes pages

    first_points: ClassVar[str]  # how they are placed
    doubt: ClassVar[str]  # why a trust-region step calls for a check of the points
    at_limit: ClassVar[str]  # why, if they pass, ρ is done with

    @abstractmethod
    def worked_search(self, problem: Subproblem, sought: Sought) -> list[str]: ...

    @abstractmethod
    def grown(self, radius: float, rho: float, size: float) -> Rule:
        """Δ after a good step of this size."""

    @abstractmethod
    def functions(self, model: Any) -> Functions: ...

    @abstractmethod
    def scoring(self, before: State, step: Any) -> Scoring: ...

    @abstractmethod
    def far(self, radius: float, rho: float) -> tuple[str, Working, float]:
        """The distance beyond which a point is suspect: in symbols, in numbers, and its value."""

    @abstractmethod
    def worked_errors(self, tex: Latex, before: State, step: Any) -> list[str]:
        """The test of the model's errors that may excuse far points, if it was made."""

    @abstractmethod
    def worked_reach(self, tex: Latex, step: Any, distance: float) -> str:
        """The radius within which a point at this distance is replaced."""

    @abstractmethod
    def worked_new_place(self, tex: Latex, model: Any, repair: Repair) -> list[str]: ...

    def worked_merits(self, tex: Latex, before: State, step: Any, wanted: list[int]) -> list[str]:
        """What else than τ says how well x + d would do in the place of the points wanted."""
        return []

    def renewal(self, tex: Latex, before: State, step: Any, exchange: Exchange) -> Renewal:
        return rescaled(tex, exchange)

    def worked_reset(self, tex: Latex, step: Any) -> list[str]:
        """The fresh model, if one has taken the old one's place."""
        return []

    def worked_lesson(
        self, tex: Latex, before: State, step: Any, d: Vector, error: float
    ) -> list[str]:
        """What else the method learns from that error."""
        return []

    def opening(self, tex: Latex) -> list[str]:
        first, lines = self.initial, []
        for j, (y, value) in enumerate(
            zip(first.samples.points, first.samples.values, strict=True)
        ):
            worked = (
                f"its value is ${tex(value)}$"
                if first.move
                else self._worked_value(tex, f"y_{{{j}}}", y, first.f_points[j], value)
            )
            lines.append(f"$y_{{{j}}} = {tex.point(y)}$: {worked}")
        return [
            rf"At first $\rho = {exactly(first.rho)}$ and $\Delta = {exactly(first.radius)}$. "
            + ("The sample points are:" if first.move else self.first_points),
            bullets(some_of(lines, "points")),
            f"The best is $x = {tex.point(first.x)}$. The model $p(x + d) = {self.f}(x) + g^T d + "
            rf"\tfrac12 d^T B d$ is to agree with ${self.f}$ at them all.",
        ]

    def worked_step(self, tex: Latex, before: State, step: Any) -> list[str]:
        move, paragraphs = step.move, []
        radius = move.sought.radius if move.sought else move.radius
        g = gradient_of(before.samples, before.rho)
        problem = Subproblem(tex, g, before.samples.hessian, radius, _LETTERS)
        if before.doubt and move.sought:
            farthest = self._worked_farthest(tex, before, before.radius)
            paragraphs.append(f"{farthest} So no point is replaced, and the model is tried again.")
        paragraphs += [
            f"*Model* at $x = {tex.point(before.x)}$, where ${self.f} = {tex(before.fx)}$.",
            bullets(self._worked_model(problem, before)),
        ]
        if move.sought:
            paragraphs += [
                rf"*Trust-region step*, within $\Delta = {tex(radius)}$, "
                rf"with $\rho = {tex(before.rho)}$.",
                bullets(self._worked_sought(problem, before, step)),
            ]
        if move.kind == "trust region":
            return [
                *paragraphs,
                "*Agreement.*",
                bullets(self._worked_agreement(problem, before, step)),
                "*Exchange.*",
                bullets(self._worked_choice(tex, before, step)),
                *self._worked_new_model(problem, before, step),
                f"{self.doubt}, so the points are checked next." * bool(step.doubt),
            ]
        farthest = self._worked_farthest(tex, before, _radius_at_check(step))
        paragraphs += [
            "*Check of the points.*",
            bullets([farthest, *self.worked_errors(tex, before, step)]),
        ]
        if move.kind == "geometry":
            return [
                *paragraphs,
                "*Geometry step.*",
                bullets(self._worked_geometry(tex, before, step)),
                *self._worked_new_model(problem, before, step),
            ]
        why = "the step is too short" if move.sought else self.at_limit
        done = (
            f"No point needs replacing and {why}, "
            rf"so the work at $\rho = {tex(before.rho)}$ is done."
        )
        if move.kind == "lower rho":
            return [*paragraphs, f"{done} {self._worked_lowering(tex, before, step)}"]
        paragraphs.append(rf"{done} That is the last $\rho$: stop.")
        if move.trial is None:
            return paragraphs
        verdict = (
            "That is better, so it is the answer."
            if step.fx < before.fx
            else "That is no better, so $x$ stays."
        )
        lines = [*self._worked_trial(tex, before, step), verdict]
        return [*paragraphs, "The short step is tried last.", bullets(lines)]

    def _worked_value(self, tex: Latex, name: str, y: Vector, found: float, value: float) -> str:
        stand_in = f". The model is given the merely bad value ${tex(value)}$ instead."
        return self.evaluation(tex, name, y, found) + stand_in * bool(value != found)

    def _worked_model(self, problem: Subproblem, state: State) -> list[str]:
        tex = problem.tex
        found = f"$g = {tex.vector(problem.g)}$ and $B = {tex.matrix(problem.B)}$"
        if state.x.size > LONGEST:
            return [
                f"Interpolation gives {found}. In {state.x.size} variables, the working of the "
                "linear systems and of the searches is left out."
            ]
        if state.move:
            return [f"From the last iteration, it has {found}."]
        return [
            *worked_first_model(tex, state.samples, problem.g, self.f),
            *worked_first_functions(tex, state.samples, self.functions(state.samples)),
        ]

    def _worked_sought(self, problem: Subproblem, before: State, step: Any) -> list[str]:
        tex, sought, is_long = problem.tex, step.move.sought, step.move.kind == "trust region"
        d = sought.d * (norm(sought.d) > 1e-13 * before.rho)  # anything less is round-off
        size = tex.at_most(
            (r"\rho/2", given(before.rho) / 2),
            before.rho / 2,
            (r"\|d\|", length(d)),
            norm(d),
            is_long,
        )
        lines = [
            rf"Steps shorter than $\rho/2$, which are left out, have cut $\Delta$ from "
            f"${tex(before.radius)}$, with no point far enough to replace."
            * (sought.radius < before.radius),
            *(self.worked_search(problem, sought) if before.x.size <= LONGEST else []),
            f"The step is $d = {tex.vector(d)}$. As ${size}$, it is "
            f"{'long enough' if is_long else 'too short'} to try.",
        ]
        if (radius := _radius_at_check(step)) < sought.radius and not is_long:
            lines.append(
                rf"So $\Delta$ is cut to a tenth, or to $\rho$ if that leaves $1.5\rho$ or less: "
                rf"$\Delta = {tex(radius)}$."
            )
        return lines

    def _worked_trial(self, tex: Latex, before: State, step: Any) -> list[str]:
        trial, found = step.move.trial, step.move.f_trial
        return [
            f"$x + d = {(given(before.x) + (trial - before.x)).giving(tex, trial)}$",
            self._worked_value(tex, "x + d", trial, found, _trial_value(before, step)),
        ]

    def _worked_agreement(self, problem: Subproblem, before: State, step: Any) -> list[str]:
        tex, move = problem.tex, step.move
        ratio = (given(before.fx) - _trial_value(before, step)) / move.predicted
        size = min(norm(move.sought.d), move.radius)
        test, (rule, working) = {
            "poor": (r"r \le 0.1", (r"\|d\|/2", given(size) / 2)),
            "fair": (
                r"0.1 < r \le 0.7",
                (r"\max(\Delta/2, \|d\|)", largest(given(move.radius) / 2, size)),
            ),
            "good": ("r > 0.7", self.grown(move.radius, before.rho, size)),
        }[move.branch]
        rounded = rf" That is at most $1.5\rho$, so $\Delta \leftarrow \rho = {tex(step.rho)}$."
        return [
            *problem.decrease(move.sought.d, move.predicted),
            *self._worked_trial(tex, before, step),
            f"The ratio of actual to predicted decrease is $r = {ratio.giving(tex, move.ratio)}$."
            if move.predicted > 0
            else "Round-off leaves no predicted decrease, which counts as $r = -1$.",
            rf"${test}$ is {move.branch}, so $\Delta \leftarrow {rule} = "
            f"{working.giving(tex, move.proposed)}$.{rounded * (step.radius != move.proposed)}",
        ]

    def _worked_choice(self, tex: Latex, before: State, step: Any) -> list[str]:
        tex, everyone = _for_lagrange(tex, step), list(range(len(before.samples.values)))
        return [
            *(self._worked_values(tex, before, step, everyone) if step.x.size <= LONGEST else []),
            *worked_scores(tex, self.scoring(before, step), before, step),
            self._worked_exchange(tex, before, step),
        ]

    def _worked_values(self, tex: Latex, before: State, step: Any, wanted: list[int]) -> list[str]:
        model, d, tau = before.samples, step_of(step), values_at_trial(before, step)
        return [
            *worked_values(tex, model, self.functions(model), d, tau),
            *self.worked_merits(tex, before, step, wanted),
        ]

    def _worked_farthest(self, tex: Latex, state: State, radius: float) -> str:
        model, (symbol, working, limit) = state.samples, self.far(radius, state.rho)
        j = int(model.distances.argmax())
        size = rf"\|y_{{{j}}} - x\|", length(model.offsets[j] - model.offsets[model.best])
        distance = model.distances[j]
        test = tex.at_most(size, distance, (symbol, working), limit, not exceeds(distance, limit))
        return f"The farthest point is $y_{{{j}}} = {tex.point(model.points[j])}$, and ${test}$."

    def _worked_geometry(self, tex: Latex, before: State, step: Any) -> list[str]:
        model, repair = before.samples, step.move.inspection.repair
        j = repair.leaving
        return [
            rf"$y_{{{j}}}$ is moved to where $|\ell_{{{j}}}|$ is large, within "
            f"{self.worked_reach(tex, step, model.distances[j])} of $x$.",
            *(
                self.worked_new_place(tex, model, repair)
                if before.x.size <= LONGEST
                else [f"A numerical search gives $d = {tex.vector(repair.d)}$."]
            ),
            *self._worked_trial(tex, before, step),
            self._worked_exchange(tex, before, step),
        ]

    def _worked_new_model(self, problem: Subproblem, before: State, step: Any) -> list[str]:
        move, d, tex = step.move, step_of(step), _for_lagrange(problem.tex, step)
        if d.size > LONGEST:
            return []
        value = _trial_value(before, step)
        error = value - before.fx + move.predicted
        error *= abs(error) > _ROUND_OFF * max(abs(value), abs(before.fx), abs(move.predicted))
        working = given(value) - (given(before.fx) - move.predicted)
        is_geometry = move.kind == "geometry"
        lines = [
            *(problem.decrease(d, move.predicted) if is_geometry else []),
            f"The model's error is $e = {self.f}(x + d) - p(x + d) = "
            f"{working.giving(tex, error)}$.",
            *(self._worked_values(tex, before, step, [move.leaving]) if is_geometry else []),
            *self.worked_lesson(tex, before, step, d, error),
        ]
        if move.leaving is None:
            stays = "The points are as they were, so the model stays."
            return ["*New model.*", bullets([*lines, stays])]
        return ["*New model.*", *self._worked_update(tex, before, step, error, lines)]

    def _worked_update(
        self, tex: Latex, before: State, step: Any, error: float, lines: list[str]
    ) -> list[str]:
        """Paragraphs, of which the first goes on from `lines`."""
        old, new, d = before.samples, step.samples, step_of(step)
        exchange = Exchange(
            *(old, new, self.functions(old), self.functions(new)),
            *(step.move.leaving, d, values_at_trial(before, step), step.fx < before.fx),
        )
        reset = self.worked_reset(tex, step)
        gradients = gradient_of(old, before.rho), gradient_of(new, step.rho)
        model = reset or worked_model(tex, exchange, error, *gradients)
        if d.size > MOST_WORKED:
            return [bullets([*lines, *model])]
        renewal = self.renewal(tex, before, step, exchange)
        lines = [*lines, *renewal.lines]
        if reset:
            return [bullets([*lines, *worked_others(tex, exchange, renewal), *reset])]
        if step is self.states()[-1]:
            unused = r"No iteration follows, so the update of the other $\ell_j$ is left out."
            return [bullets([*lines, *model, unused])]
        others = worked_others(tex, exchange, renewal)
        return [bullets([*lines, *model]), "*The other Lagrange functions.*", bullets(others)]

    def _worked_exchange(self, tex: Latex, before: State, step: Any) -> str:
        leaving = step.move.leaving
        if leaving is None:
            return "No score is above 1 and $x + d$ is no better than $x$, so it is not kept."
        best = "It is the new best point." if step.fx < before.fx else "$x$ stays."
        return (
            f"$x + d = {tex.point(step.move.trial)}$ replaces $y_{{{leaving}}} = "
            f"{tex.point(before.samples.points[leaving])}$. {best}"
        )

    def _worked_lowering(self, tex: Latex, before: State, step: Any) -> str:
        rho, tol = given(before.rho), self.algorithm.tol
        test, rule, working = {
            "tenth": ("is above 250 times", r"\rho/10", rho / 10),
            "mean": (
                "is from 16 to 250 times",
                r"\sqrt{\rho\, \rho_{\text{last}}}",
                root(rho * tol),
            ),
            "last": ("is at most 16 times", r"\rho_{\text{last}}", given(tol)),
        }[step.move.branch]
        radius = largest(rho / 2, step.rho).giving(tex, step.radius)
        return (
            rf"It {test} $\rho_{{\text{{last}}}} = {exactly(tol)}$, "
            rf"so $\rho^+ = {rule} = {working.giving(tex, step.rho)}$ and "
            rf"$\Delta^+ = \max(\rho/2, \rho^+) = {radius}$."
        )


def _for_lagrange(tex: Latex, step: Any) -> Latex:
    """NEWUOA's β is about ‖d‖⁴, which is not round-off."""
    return replace(tex, noise=min(tex.noise, 1e-9 * min(1, norm(step_of(step))) ** 4))


def _trial_value(before: State, step: Any) -> float:
    return usable(step.move.f_trial, before.samples.values)


def _radius_at_check(step: Any) -> float:
    """A geometry move's own radius is its reach, and it leaves Δ alone."""
    return float(step.radius if step.move.kind == "geometry" else step.move.radius)
