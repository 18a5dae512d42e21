"""What the views of all iterative methods share."""

import math
from abc import abstractmethod
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ..core import notation
from ..core.algorithm import Inequality
from ..core.errors import wrong_argument
from ..core.formula import typesetting
from ..core.function import Function
from ..core.problem import start_of
from ..core.result import (
    Result,
    algorithm_of,
    function_of,
    numbered,
    remarks_on,
    summary_of,
    transitions,
    was_given,
)
from ..core.status import Status
from ..core.types import Point, Vector
from . import latex, symbols
from .controls import Choice, Control, FormulaBox, Method, PointBox, Setup, Toggle
from .drawing import palette
from .drawing.shapes import Panel
from .history import thinned, traces
from .latex import Latex, Side, exactly
from .view import Outcome, View
from .working import put_into

_ROUND_OFF = 1e-13
_OUT_OF_BUDGET = (Status.MAX_ITER, Status.MAX_EVALS, Status.INTERRUPTED)
_FAILURES = {Status.DIVERGED: "Diverged", Status.STALLED: "Stalled"}


class RunView(View):
    """A subclass words one iteration and draws it; this class makes a whole of them."""

    parameters: ClassVar[tuple[Control, ...]]
    inputs: ClassVar[tuple[Control, ...]] = (PointBox("start", "start"),)
    has_table = True
    starts_on_interval: ClassVar[bool] = False
    step_name: ClassVar[str] = "Iteration"
    explained_in_full: ClassVar[int] = 30  # iterations. Of a longer run, only the ends are shown
    explained_ends: ClassVar[tuple[int, int]] = (8, 2)

    function: Function

    def __init__(self, run: Result) -> None:
        super().__init__(run)
        self.run = run
        self.initial = run.initial
        self.algorithm: Any = algorithm_of(run)
        self.function = function_of(run)
        # A step's values times `sign` are the user's f. Pictures and captions show that.
        self.sign = -1.0 if run.maximize else 1.0
        self.negated = run.maximize and self.algorithm.tabulates_minus_f
        self.f = "F" if self.negated else "f"
        # "Do two iterations" sets no tolerance, so its answer has no stopping test.
        self.has_tolerance = was_given(run, "tol") or not was_given(run, "max_iter")

    @abstractmethod
    def opening(self, tex: Latex) -> list[str]:
        """The data, the rule used and row 0, as Markdown paragraphs."""

    @abstractmethod
    def worked_step(self, tex: Latex, before: Any, step: Any) -> list[str]:
        """One iteration, as Markdown paragraphs."""

    @abstractmethod
    def opening_words(self) -> str: ...

    @abstractmethod
    def step_words(self, before: Any, step: Any) -> str: ...

    @cached_property
    def moves(self) -> dict[int, tuple[Any, Any]]:
        """The step before and the step itself, for each iteration on record."""
        return {k: (before, step) for k, before, step in transitions(self.run)}

    @cached_property
    def iterations(self) -> Sequence[int]:
        return (0, *self.moves)

    @property
    def has_failed(self) -> bool:
        """Whether more iterations would not have helped."""
        return not self.run.success and self.run.status not in _OUT_OF_BUDGET

    def states(self, k: int | None = None) -> list[Any]:
        """Row 0 and the steps up to iteration k, or all of them."""
        count = None if k is None else bisect_right(self.run.iterations, k)
        return [self.initial, *self.run.steps[:count]]

    # Words

    def worked_solution(self, tex: Latex, iterations: Sequence[int] | None) -> list[str]:
        tex = replace(tex, noise=_ROUND_OFF * self._scale())
        problem = f"{self._problem()} {self.tolerances()}".strip()
        paragraphs = [f"#### {self.algorithm.title}", problem, *self.opening(tex)]
        previous = 0
        for k in self._chosen(iterations):
            paragraphs += [self._left_out(previous + 1, k - 1), f"**{self.step_name} {k}**"]
            paragraphs += self.worked_step(tex, *self.moves[k])
            previous = k
        return [*paragraphs, self._left_out(previous + 1, self.run.nit), self.conclusion(tex)]

    def tolerances(self) -> str:
        tol = getattr(self.algorithm, "tol", None)
        if tol is None or not self.has_tolerance:
            return ""
        verb = "The tolerance is" if was_given(self.run, "tol") else "We take the tolerance"
        return rf"{verb} $\varepsilon = {exactly(tol)}$."

    def conclusion(self, tex: Latex) -> str:
        run = self.run
        x, fun = tex.point(run.x), tex(run.fun)
        value = rf"f(x) = -F(x) \approx {fun}" if self.negated else rf"f(x) \approx {fun}"
        what = {Status.CONVERGED: "The answer is", Status.MAX_ITER: "The point reached is"}
        return (
            f"**Result.** {self.ending()} {what.get(run.status, 'The best point seen is')} "
            rf"$x \approx {x}$, with ${value}$."
        )

    def ending(self) -> str:
        """Why the work ends, in the words of an exam where it has any."""
        run = self.run
        count = notation.counted(run.nit, self.step_name.lower())
        if run.success:
            why = f"The method stops after {count}." if run.nit else "The method stops at once."
        elif run.status is Status.MAX_ITER and was_given(run, "max_iter"):
            why = f"That completes the {count.removeprefix('1 ')} asked for."
            why += " The stopping test is not yet met." * was_given(run, "tol")
        else:
            return latex.plain(run.message)
        return " ".join([why, *map(latex.plain, remarks_on(run))])

    def evaluation(self, tex: Latex, name: str, x: Point, value: float) -> str:
        """ "f(x₂) = the formula with the numbers put in = the value", as a sentence."""
        left = f"{self.f}({name})"
        if value == math.inf:
            return f"${left}$ is not defined, so ${name}$ counts as the worst point"
        formula, shown = self.function.formula, self.shown(value)
        if formula is None:
            written = self.f + (tex.point(x) if np.size(x) > 1 else latex.brackets(tex.point(x)))
        else:
            filled = put_into(
                lambda t, at: formula.latex(t.entries(at)), formula.value, np.ravel(x)
            )
            written = filled.written(tex, self.sign * value)
            written = rf"-\left[{written}\right]" if self.negated and written else written
        return f"${latex.chain(left, written, tex(shown))}$"

    def worked_gradient(
        self, tex: Latex, name: str, x: Vector, gradient: Vector, *, with_formula: bool = True
    ) -> str:
        """∇f at x: its formula, the numbers put in, and the result."""
        formula, left = self.function.formula, rf"\nabla {self.f}({name})"
        shown, sign = self.shown(1) * gradient, -1 if self.negated else 1
        if self.function.grad is not None or (formula and x.size > latex.LONGEST):
            return f"${left} = {tex.vector(shown)}$"
        if formula is None:
            return rf"${left} \approx {tex.vector(shown)}$, by differences"
        filled = put_into(
            lambda t, at: symbols.gradient(formula, t.entries(at), sign),
            lambda at: sign * formula.gradient_at(at),
            x,
        )
        general = symbols.gradient(formula, sign=sign) if with_formula else ""
        return f"${latex.chain(left, general, filled.giving(tex, shown))}$"

    def worked_test(self, tex: Latex, step: Any, measure: Side) -> str:
        """The stopping test on `measure`. With no tolerance, just the working of `measure`."""
        tests = self.algorithm.stopping_tests(step)
        if not tests:
            return ""
        (test,) = tests
        if self.has_tolerance:
            return self.worked_bound(tex, step, measure, r"\varepsilon", test)
        if isinstance(measure, str) and not test.holds:
            return ""
        ending = ", which is small enough to stop" * test.holds
        return f"Here ${latex.chain(*tex.side(measure, test.left))}${ending}."

    def worked_bound(
        self, tex: Latex, step: Any, measure: Side, bound: str, test: Inequality
    ) -> str:
        if (tex.printed(test.left) <= test.right) != test.holds:
            tex = Latex(tex.decimals).telling_apart(test.left, test.right)
        left = latex.chain(*tex.side(measure, test.left))
        relation = r"\le" if test.holds else ">"
        is_last = step is self.states()[-1] and self.run.status is Status.MAX_ITER
        verdict = "stop" if test.holds else "not met" if is_last else "continue"
        right = f"{bound} = {exactly(test.right)}"
        return rf"*Stopping test.* ${left} \;{relation}\; {right}$: {verdict}."

    def shown(self, value: float) -> float:
        """A step's value in the sign that the table and the worked solution use."""
        return value if self.negated else self.sign * value

    def caption(self, k: int) -> str:
        if k == 0:
            return f"Start. {self.opening_words()}"
        return f"{self.step_name} {k}. {self.step_words(*self.moves[k])}"

    def outcome(self) -> Outcome:
        run = self.run
        words = f"{run.message} {summary_of(run)}"
        if self.has_failed:
            return Outcome("failure", _FAILURES.get(run.status, "Failed"), words)
        if not run.success:
            return Outcome("doubt", "Unfinished", words)
        if remarks_on(run):
            return Outcome("doubt", "In doubt", words)
        return Outcome("success", "Success", words)

    def spoken(self, value: float) -> str:
        """A step's value as the user's f, for a caption."""
        return "undefined" if value == math.inf else brief(self.sign * value)

    def _problem(self) -> str:
        formula = self.function.formula
        subject = "$f$" if formula is None else f"${formula.equation_latex}$"
        if formula is not None and self.function.n == 1 and formula.names[0][-1].isdigit():
            # A variable called x1 would be mistaken for the point x₁.
            subject = f"$f(x) = {typesetting.fill(formula.template, {formula.names[0]: 'x'})}$"
        if not self.run.maximize:
            return f"Minimise {subject}."
        if self.negated:
            return rf"Maximise {subject}. Since $\max f = -\min(-f)$, we minimise $F = -f$."
        return f"Maximise {subject}. We keep $f$ as it is and reverse the comparisons."

    def _chosen(self, iterations: Sequence[int] | None) -> list[int]:
        known = list(self.moves)
        if iterations is None:
            head, tail = self.explained_ends
            return known if len(known) <= self.explained_in_full else known[:head] + known[-tail:]
        if not set(iterations) <= set(known):
            wanted = f"among the run's iterations on record, from 1 to {self.run.nit}"
            raise wrong_argument("iterations", iterations, wanted)
        return sorted(set(iterations))

    def _left_out(self, first: int, last: int) -> str:
        if first == last:
            return f"*{self.step_name} {first} is left out.*"
        return f"*{self.step_name}s {first} to {last} are left out.*" if first < last else ""

    def _scale(self) -> float:
        """1, unless the problem's own numbers are tiny."""
        ends = self.initial, self.states()[-1]
        sizes = max(np.abs(step.x).max() for step in ends), max(abs(step.fx) for step in ends)
        return float(min(1, *sizes))

    # Pictures

    def heights(self, samples: ArrayLike) -> Any:
        """Pairs (x, a step's value) as points on the graph of the user's f."""
        return np.asarray(samples, dtype=float).reshape(-1, 2) * [1, self.sign]

    def answer_style(self) -> Any:
        return palette.named(palette.ANSWER, "answer" if self.run.success else "where it stopped")

    def progress_panel(self) -> Panel:
        """The quantity that the stopping test watches, against the iteration."""
        tests = [
            (k, self.algorithm.stopping_tests(step)) for k, step in thinned(numbered(self.run))
        ]
        tested = [(k, found[-1]) for k, found in tests if found]
        if not tested:
            values = [(k, self.sign * step.fx) for k, step in thinned(numbered(self.run))]
            line = values, palette.named(palette.PATH, "f")
            title, across = "No stopping test was made", self.step_name.lower()
            return traces(title, "f", [line], log=False, across=across)
        name = tested[len(tested) // 2][1].left_name
        tested = [(k, test) for k, test in tested if test.left_name == name]
        lines: list[Any] = [
            ([(k, test.left) for k, test in tested], palette.named(palette.PATH, name))
        ]
        for _, test in tested[-1:]:
            bound = [(0, test.right), (max(1, self.run.nit), test.right)]
            lines.append((bound, palette.named(palette.MODEL, test.right_name)))
        return traces(
            "Progress towards the stopping test", name, lines, across=self.step_name.lower()
        )

    # The explorer

    @classmethod
    def setup(cls, method: Method, arguments: dict[str, Any]) -> Setup:
        if "start" in arguments:
            start = start_of(arguments["f"], arguments["start"], interval=cls.starts_on_interval)
            arguments = arguments | {"start": start, "progress": False}
        parameters = (c for c in cls.parameters if _can_show(c, arguments[c.name]))
        controls = (FormulaBox(), *cls.inputs, Toggle("maximize", "maximise"), *parameters)
        return Setup(method, arguments, controls)

    def dragged(self, handle: int, to: Vector) -> dict[str, Any]:
        return {"start": to}


def _can_show(control: Control, value: Any) -> bool:
    """A function, or a list in place of a named choice, stays as it was given."""
    return isinstance(value, str) if isinstance(control, Choice) else not callable(value)


def brief(x: ArrayLike) -> str:
    """A number or a point for a caption."""
    return notation.point(x, 4).replace("-", "−")


def brief_pair(left: float, right: float) -> tuple[str, str]:
    """Two compared numbers for a caption."""
    first, second = notation.told_apart(left, right, 4)
    return first.replace("-", "−"), second.replace("-", "−")
