"""All the stationary points of a formula, each classified."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import overload

import numpy as np
import sympy

from ...core.algorithm import Row
from ...core.errors import InputError, wrong_argument
from ...core.formula.formula import Formula
from ...core.function import Function, as_formula
from ...core.table import Table
from ...core.types import FunctionLike
from . import algebra, exact, search
from .classify import NOT_STATIONARY, ClassifiedPoint, classify_expansion
from .extent import with_extent
from .local import Coordinates, expand_at, kinks
from .patience import within

_ALGEBRA_SECONDS = 5.0
_MOST_POINTS = 100


@dataclass(frozen=True, repr=False, eq=False)
class StationaryPoints(Sequence[ClassifiedPoint]):
    """A sequence of classified points. ``complete`` says that none can be missing."""

    _points: tuple[ClassifiedPoint, ...]
    complete: bool
    message: str
    _function: Function
    _factored: algebra.Equations
    _cases: tuple[algebra.Case, ...]

    @overload
    def __getitem__(self, index: int) -> ClassifiedPoint: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[ClassifiedPoint]: ...
    def __getitem__(self, index: int | slice) -> ClassifiedPoint | Sequence[ClassifiedPoint]:
        return self._points[index]

    def __len__(self) -> int:
        return len(self._points)

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()

    def _table(self) -> Table:
        rows = {k: _row(point) for k, point in enumerate(self, start=1)}
        notes = [
            f"Point {k} stands for a whole set of stationary points: "
            + ", ".join(f"{e.lhs} = {e.rhs}".replace("**", "^") for e in point.curve)
            for k, point in enumerate(self, start=1)
            if point.curve
        ]
        formula = self._function.formula
        return Table("Stationary points of", formula, rows, [*notes, self.message], counter="#")


def _row(point: ClassifiedPoint) -> Row:
    extent = {True: "yes", False: "no", None: ""}[point.is_global]
    return {
        "x": point.x,
        "f": point.fun,
        "Hessian": point.hessian,
        "kind": point.kind,
        "global": extent,
    }


def stationary_points(f: FunctionLike) -> StationaryPoints:
    """Solve ∇f = 0 and classify each real solution.

    The system is solved exactly where possible. Otherwise, or if SymPy takes more than a few
    seconds, a numerical search takes over and the result says that it may be incomplete.

    Parameters
    ----------
    f : str or SymPy expression
        The function. For a Python function, use `classify` at a given point.

    Returns
    -------
    A sequence of points, each with ``x``, ``fun``, ``is_global`` and ``kind``: "minimum",
    "maximum", "saddle" or "inconclusive". ``explain`` shows the working.

    Examples
    --------
    >>> [(point.x, point.kind) for point in stationary_points("x^3 - 3x")]
    [(-1.0, 'maximum'), (1.0, 'minimum')]
    """
    formula = as_formula(f)
    if formula is None:
        raise wrong_argument("f", f, "a formula; for a Python function, use classify(f, x)")
    n = max(1, len(formula.names))
    function, formula = Function(f, n, scalar=n == 1), formula.for_point_of_size(n)

    factored, cases, solved = _solve_exactly(formula)
    points = list(_from_cases(function, cases))
    if not solved:
        points += _from_search(function, formula, points)
    points = _without_repeats(points)
    smooth = not kinks(formula.expr)
    complete = solved and smooth
    points = with_extent(formula, points, complete=complete)
    message = _message(formula, len(points), solved=solved, smooth=smooth)
    return StationaryPoints(tuple(points), complete, message, function, factored, tuple(cases))


def _solve_exactly(formula: Formula) -> tuple[algebra.Equations, list[algebra.Case], bool]:
    cases: list[algebra.Case] = []
    floats = {x: sympy.Rational(str(x)) for e in formula.gradient for x in e.atoms(sympy.Float)}
    gradient = tuple(component.xreplace(floats) for component in formula.gradient)
    factored = within(_ALGEBRA_SECONDS / 2, lambda: algebra.factored(gradient), otherwise=gradient)

    def solve() -> bool:
        for case in algebra.solve_cases(factored, formula.variables):
            cases.append(case)  # one by one, so that running out of time keeps these
        return all(case.complete for case in cases)

    return factored, cases, within(_ALGEBRA_SECONDS, solve, otherwise=False)


def _from_cases(function: Function, cases: list[algebra.Case]) -> Iterator[ClassifiedPoint]:
    for case in cases:
        points = filter(None, (_if_stationary(function, point) for point in case.points))
        if not case.is_curve:
            yield from points
        elif sample := next(points, None):
            equations = case.equations or (sympy.S.Zero,)
            yield replace(sample, curve=tuple(sympy.Eq(e, 0, evaluate=False) for e in equations))


def _from_search(
    function: Function, formula: Formula, known: list[ClassifiedPoint]
) -> list[ClassifiedPoint]:
    points = []
    nearest_first = sorted(search.search(formula), key=lambda found: np.linalg.norm(found.x))
    for x, on_curve in nearest_first[:_MOST_POINTS]:
        if on_curve and any(p.curve and np.isclose(p.fun, formula.value(x)) for p in known):
            continue
        guess = search.guess_exact(x)
        point = _if_stationary(function, guess) or _if_stationary(
            function, tuple(map(sympy.Float, x))
        )
        if point and on_curve:
            level = search.guess_exact(np.array([point.fun]))[0]
            equations = [(e, 0) for e in formula.gradient if e != 0] + [(formula.expr, level)]
            curve = (sympy.Eq(*sides, evaluate=False) for sides in dict.fromkeys(equations))
            point = replace(point, curve=tuple(curve))
        if point:
            points.append(point)
    return points


def _if_stationary(function: Function, candidate: Coordinates) -> ClassifiedPoint | None:
    """Put the candidate back into f and its gradient, which must exist there and vanish."""
    if any(exact.precise(coordinate) is None for coordinate in candidate):
        return None
    try:
        local = expand_at(function, tuple(map(exact.tidy, candidate)))
    except InputError:
        return None
    point = classify_expansion(local)
    return None if local.gradient is None or point.kind == NOT_STATIONARY else point


def _without_repeats(points: list[ClassifiedPoint]) -> list[ClassifiedPoint]:
    def same(a: ClassifiedPoint, b: ClassifiedPoint) -> bool:
        if a.curve != b.curve or not search.same_point(a.x, b.x):
            return False
        if exact.is_inexact(*a.exact, *b.exact):
            return True
        pairs = zip(map(exact.precise, a.exact), map(exact.precise, b.exact), strict=True)
        return all(abs(p - q) < 1e-40 for p, q in pairs)

    kept: list[ClassifiedPoint] = []
    for point in points:
        if not any(same(point, other) for other in kept):
            kept.append(point)
    return sorted(kept, key=lambda p: (bool(p.curve), np.round(np.atleast_1d(p.x), 9).tolist()))


def _message(formula: Formula, count: int, *, solved: bool, smooth: bool) -> str:
    if solved:
        others = "there are no other stationary points" if count else "f has no stationary point"
        text = f"∇f = 0 was solved exactly: {others}{'' if smooth else ' where it is smooth'}."
    else:
        where = f" with every |coordinate| ≤ {search.REACH:g}" * search.is_periodic(formula)
        text = (
            f"∇f = 0 could not be solved in full, so points{where} were searched for numerically. "
            f"The list may be incomplete{'' if count else ': none was found'}."
        )
    if not smooth:
        text += " An optimum may also lie at a kink of f or an edge of its domain."
    return text
