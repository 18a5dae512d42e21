"""What may lie behind an error: a known mistake, rounding, or working that was not entered."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ..core.types import Vector
from . import habits
from .entry import Entry, Mark
from .reading import best_path, explains
from .recipe import Recipe
from .rounded import values
from .sheet import Paper, Sheet

# A mistake must come this many times closer to the entry than the right working does.
_CLOSER = 3


def known_mistake(recipe: Recipe, paper: Paper, error: Mark) -> str | None:
    """The key of one whose replay gives all the student's numbers, through the faulty iteration."""
    k = error.iteration
    known = [*paper.calculator.possible_mistakes(), *recipe.mistakes]
    if paper.habit.manner != "shortens":
        paper = replace(paper, habit=habits.shown_by(paper.rows, paper.asked))
    # It may have been made all along, or only now, or just before and show only now.
    for when in dict.fromkeys([range(k + 1), range(k, k + 1), range(max(0, k - 1), k)]):
        for name in known if when else ():
            replay = replace(paper, mistake=name, mistaken_in=when)
            mark = explains(recipe, replay, error, whole_row=True)
            if mark and mark.miss * _CLOSER <= error.miss:
                return name
    return None


def may_be_rounding(recipe: Recipe, paper: Paper, error: Mark) -> bool:
    """Whether working kept to far fewer digits than the entries could have given it."""
    if isinstance(error.given, str) or error.miss > abs(error.given.numbers).max() / 20:
        return False
    return bool(explains(recipe, replace(paper, habit=habits.COARSEST), error))


def untyped_sources(
    recipe: Recipe, sheet: Sheet, error: Mark, offered: Collection[str]
) -> list[str]:
    """The quantities of its row that were left out, and in which a slip would be carried to it."""
    worked, typed = sheet.worked[error.iteration], sheet.paper.rows[error.iteration]
    earlier = list(worked)[: list(worked).index(error.quantity)]
    left_out = [name for name in earlier if name in offered and name not in typed]
    return [name for name in left_out if _is_carried(recipe, sheet, name, error)]


def _is_carried(recipe: Recipe, sheet: Sheet, name: str, error: Mark) -> bool:
    """Makes slips in that quantity, to see whether the wrong entry should then be different."""
    k, rows = error.iteration, sheet.paper.rows
    if (worked := sheet.worked[k][name]) is None:
        return False
    if isinstance(worked, str) and name not in recipe.words:
        return True  # a formula, from which the rest is worked out
    slips = recipe.words[name] if isinstance(worked, str) else _far_from(values(worked))
    before = {i: row for i, row in rows.items() if i < k}
    for slip in slips:
        paper = replace(sheet.paper, rows={**before, k: {**rows[k], name: slip}})
        expected = next(m.expected for m in best_path(recipe, paper).marks if m[:2] == error[:2])
        if not np.array_equal(np.asarray(expected), np.asarray(error.expected)):
            return True
    return False


def _far_from(right: Vector) -> list[Entry]:
    """One to each side, far enough to turn any comparison."""
    right = np.nan_to_num(right, posinf=0, neginf=0)  # f is infinite outside its domain
    # Uneven, because a direction or an order survives the same change in every coordinate.
    uneven = np.arange(1, right.size + 1).reshape(right.shape) ** 2
    miss = 1000 * (1 + np.abs(right).max()) * uneven
    return [Entry(right + miss, typed=""), Entry(right - miss, typed="")]
