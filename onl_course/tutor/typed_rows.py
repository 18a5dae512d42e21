"""Reads a student's rows: their names, their numbers as typed, and their words."""

import difflib
import re
import unicodedata
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..core import arguments
from ..core.errors import InputError, wrong_argument
from .recipes.recipe import Recipe
from .sheet import Rows

MOST_ITERATIONS = 60
_THOUSANDS = re.compile(r"[^\w(\[]*[1-9]\d{0,2}((\.\d{3})+,|(,\d{3})+\.)\d+\s*")
_LETTERS = {
    "δ": "delta",
    "Δ": "Delta",
    "α": "alpha",
    "β": "beta",
    "λ": "lam",
    "lambda": "lam",
    "ρ": "rho",
}


def read_rows(rows: Any, recipe: type[Recipe]) -> Rows:
    """By iteration. A blank entry is left out, and a row may give its own number as "k"."""
    wanted = 'a list with a dict for each iteration, such as [{"x": 6.68}, {"x": 6.67}]'
    listed = [rows] if isinstance(rows, Mapping) else rows
    if not isinstance(listed, list | tuple) or not all(isinstance(row, Mapping) for row in listed):
        raise wrong_argument("rows", rows, wanted)
    read: dict[int, dict[str, Any]] = {}
    k = 0
    for row in listed:
        k = arguments.whole("k", row.get("k", k + 1), 0, MOST_ITERATIONS)
        for typed, entry in row.items():
            if typed != "k" and not (
                entry is None or entry is ... or (isinstance(entry, str) and not entry.strip())
            ):
                name = _name(str(typed), recipe)
                read.setdefault(k, {})[name] = _entry(
                    f"{name} in iteration {k}", entry, recipe.words.get(name)
                )
    if not read:
        raise InputError(
            f"There is nothing to check yet. Give any of: {', '.join(recipe.quantities)}."
        )
    return read


def places(rows: Rows) -> int:
    """The most decimals that any number shows, from 2 to 10."""
    numbers = [
        np.ravel(entry)
        for row in rows.values()
        for entry in row.values()
        if not isinstance(entry, str)
    ]
    every = np.concatenate([[0.0], *numbers])
    return next(
        (d for d in range(2, 10) if np.allclose(every, every.round(d), rtol=0, atol=1e-12)), 10
    )


def _name(typed: str, recipe: type[Recipe]) -> str:
    name = unicodedata.normalize("NFKC", typed).strip()
    name = _LETTERS.get(name, name)
    if name not in recipe.quantities:
        nearest = difflib.get_close_matches(name, recipe.quantities, n=1)
        hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
        raise InputError(
            f"{typed!r} is not a quantity of this method.{hint} It has: "
            f"{', '.join(recipe.quantities)}."
        )
    return name


def _entry(label: str, entry: Any, words: tuple[str, ...] | None) -> Any:
    if words:
        return arguments.one_of(label, " ".join(str(entry).lower().split()), words)
    if isinstance(entry, str) and _THOUSANDS.fullmatch(entry):
        wanted = "a number with no mark between its thousands, or a point in brackets"
        raise wrong_argument(label, entry, wanted)
    if arguments.is_rows(entry):
        return arguments.rows(label, entry, "numbers, in rows of equal length")
    return arguments.vector(label, entry)
