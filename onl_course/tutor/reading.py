"""Finds the reading of a calculation that is kindest to the student."""

from collections import deque
from contextlib import suppress

import numpy as np

from ..core.errors import InputError
from ..core.result import Result
from ..core.status import Halt
from ..methods.descent.conjugate_gradient import ConjugateGradient
from ..methods.descent.gradient_method import GradientMethod
from ..methods.descent.levenberg_marquardt import LevenbergMarquardt
from ..methods.descent.newton import Newton
from ..methods.descent.quasi_newton import QuasiNewton
from ..methods.descent.safeguarded_newton import SafeguardedNewton
from ..methods.descent.steepest_descent import SteepestDescent
from ..methods.descent.trust_region import TrustRegion
from ..methods.direct_search.coordinate_search import CoordinateSearch
from ..methods.line_search.dsc import Dsc
from ..methods.line_search.golden_section import GoldenSection
from ..methods.simplex.nelder_mead import NelderMead
from .calculator import Calculator
from .recipes import descent, direct, directions, line_search, trust_region
from .recipes.recipe import Recipe
from .rounded import TooFewDecimals
from .sheet import Mark, Rows, Sheet

RECIPES: dict[type, type[Recipe]] = {
    GoldenSection: line_search.GoldenSectionRecipe,
    Dsc: line_search.DscRecipe,
    GradientMethod: descent.GradientRecipe,
    Newton: descent.NewtonRecipe,
    LevenbergMarquardt: descent.MarquardtRecipe,
    SteepestDescent: directions.SteepestRecipe,
    SafeguardedNewton: directions.SafeguardedRecipe,
    QuasiNewton: directions.QuasiNewtonRecipe,
    ConjugateGradient: directions.ConjugateRecipe,
    TrustRegion: trust_region.TrustRegionRecipe,
    NelderMead: direct.NelderMeadRecipe,
    CoordinateSearch: direct.CoordinateRecipe,
}
_MOST_READINGS = 150


def recipe_for(run: Result) -> type[Recipe]:
    if type(run._algorithm) not in RECIPES:
        raise InputError(
            f"{run._algorithm.title} has no hand check. Golden section, DSC, "
            "the descent methods, Nelder-Mead and coordinate search do."
        )
    return RECIPES[type(run._algorithm)]


def work_through(run: Result, sheet: Sheet, rows: Rows, iterations: int) -> Sheet:
    recipe = recipe_for(run)(run, sheet)
    with np.errstate(all="ignore"), suppress(TooFewDecimals, Halt, np.linalg.LinAlgError):
        recipe.start()
        for sheet.iteration in range(1, iterations + 1):
            recipe.iterate()
    marked = {mark[:2] for mark in sheet.marks}
    sheet.marks += [
        Mark(k, name, given, None, "unjudged")
        for k, row in rows.items()
        for name, given in row.items()
        if (k, name) not in marked
    ]
    return sheet


def best_reading(
    run: Result,
    calculator: Calculator,
    rows: Rows,
    decimals: int,
    mistake: tuple[str, range] = ("", range(0)),
    most: int = _MOST_READINGS,
) -> list[Mark]:
    """Try the forks, the fewest departures first, until a reading finds nothing wrong."""
    scripts: deque[tuple[bool, ...]] = deque([()])
    best: list[Mark] = []
    for _ in range(most):
        script = scripts.popleft()
        sheet = work_through(
            run, Sheet(calculator, rows, decimals, script, mistake), rows, max(rows)
        )
        improved = not best or _demerits(sheet.marks) < _demerits(best)
        best = sheet.marks if improved else best
        later = [
            (*script, *[False] * (k - len(script)), True) for k in range(len(script), sheet.forks)
        ]
        # A departure that helped is the likeliest to lead on to the right reading.
        scripts.extendleft(reversed(later)) if improved else scripts.extend(later)
        if not scripts or all(mark.verdict == "right" for mark in best):
            break
    return best


def _demerits(marks: list[Mark]) -> tuple[int, int]:
    """The later the first error, the better; then the fewer faults of any kind."""
    verdicts = [mark.verdict for mark in marks]
    first = verdicts.index("wrong") if "wrong" in verdicts else len(marks)
    return -first, len(marks) - verdicts.count("right")
