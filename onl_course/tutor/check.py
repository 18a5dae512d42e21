"""Marks a calculation done by hand."""

from collections.abc import Collection, Sequence
from functools import partial

from .calculator import MISTAKES
from .diagnosis import known_mistake, may_be_rounding, untyped_sources
from .feedback import Feedback, Findings, Slip
from .habits import EXACT
from .layout import Reading, in_any_layout
from .reading import first_error, kindest_reading, work_through
from .recipe import Recipe
from .typed_rows import read_rows


def check_rows(recipe: Recipe, rows: object, decimals: int | None) -> Feedback:
    """For a table in the student's own layout."""
    read = partial(kindest_reading, recipe, asked=decimals)
    typed = read_rows(rows, recipe)
    may_shift = recipe.rows_are_iterations
    reading = in_any_layout(recipe, typed, read) if may_shift else Reading(read(typed), {})
    return _feedback(recipe, reading, _outcome_missing(recipe, reading), recipe.rules)


def check_boxes(recipe: Recipe, rows: object, decimals: int, boxes: Sequence[Slip]) -> Feedback:
    """For a table that we laid out, with a box for each entry that is asked for."""
    typed = read_rows(rows, recipe, in_boxes=True)
    sheet = kindest_reading(recipe, typed, decimals)
    # A box stays empty if its iteration turns out to have no such quantity.
    later = work_through(recipe, EXACT, recipe.iterations).worked
    worked = {**later, **sheet.worked}
    owed = (box for box in boxes if worked.get(box.iteration, {}).get(box.quantity, "") is not None)
    blank = next((box for box in owed if box.quantity not in typed.get(box.iteration, ())), None)
    return _feedback(recipe, Reading(sheet, {}), blank, {box.quantity for box in boxes})


def _feedback(
    recipe: Recipe, reading: Reading, still_to_do: Slip | None, offered: Collection[str]
) -> Feedback:
    sheet, notes = reading.sheet, reading.notes(recipe)
    error = first_error(sheet)
    mistake = known_mistake(recipe, sheet.paper, error) if error else None
    unexplained = None if mistake else error
    if recipe.has_converged and max(sheet.paper.rows) > recipe.iterations + (
        1 in reading.shifts.values()
    ):
        notes.append(f"The stopping test was already met after iteration {recipe.iterations}.")
    untyped = (
        partial(untyped_sources, recipe, sheet, unexplained, offered) if unexplained else tuple
    )
    findings = Findings(
        marks=reading.marks,
        decimals=sheet.paper.asked,
        recipe=recipe,
        notes=notes,
        still_to_do=still_to_do,
        untyped=untyped,
        may_be_rounding=bool(unexplained and may_be_rounding(recipe, sheet.paper, unexplained)),
        mistake=mistake,
        reading=reading,
    )
    return Feedback((MISTAKES | recipe.mistakes)[mistake] if mistake else None, findings)


def _outcome_missing(recipe: Recipe, reading: Reading) -> Slip | None:
    if not (missing := recipe.still_to_do(reading.sheet)):
        return None
    k, name = missing
    return Slip(k - reading.shifts.get(name, 0), name)
