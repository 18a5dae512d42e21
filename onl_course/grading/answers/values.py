"""Answers that are numbers, words, formulas, or lists of them."""

import math
import re
import textwrap
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...core import arguments
from ...core.errors import InputError, brief
from .part import CORRECT, Part, Verdict, wrong
from .plain import as_text, is_blank
from .words import meaning


class _Misshapen(Exception):
    """The answer is not the kind of thing that was asked for."""


@dataclass(frozen=True, kw_only=True)
class Value(Part):
    any_order: bool = False
    options: list[str] = field(default_factory=list)
    mistakes: dict[str, Any] = field(default_factory=dict)

    def compare(self, given: Any, expected: Any) -> Verdict:
        if self.agrees(given, expected):
            return CORRECT
        for words, mistaken in self.mistakes.items():
            if self.agrees(given, mistaken):
                return wrong(words, words)
        try:
            return self._described(given, expected)
        except (_Misshapen, InputError) as error:
            return wrong(str(error))

    def blank(self, name: str) -> str:
        if not self.options:
            return super().blank(name)
        # The spaces within an option are hidden, so that no line ends there.
        listed = ", ".join(f'"{option}"'.replace(" ", "\0") for option in self.options)
        comment = textwrap.fill(
            f"Choose from {listed}.", 90, initial_indent="# ", subsequent_indent="# "
        )
        return "\n".join([comment.replace("\0", " "), super().blank(name)])

    def agrees(self, given: Any, expected: Any) -> bool:
        try:
            return all(self._matches(given, expected, self.any_order))
        except (_Misshapen, InputError):
            return False

    def _matches(self, given: Any, expected: Any, any_order: bool = False) -> list[bool]:
        """Whether each entry given is right."""
        if isinstance(expected, dict) and "pairs" in expected:
            expected, any_order = expected["pairs"], True
        if not isinstance(expected, list):
            return [self._same(_alone(given, expected), expected)]
        entries = _entries(given, expected)
        if not any_order:
            return [all(self._matches(*pair)) for pair in zip(entries, expected, strict=True)]
        left, found = list(expected), []
        for entry in entries:
            twin = next((i for i, e in enumerate(left) if all(self._matches(entry, e))), None)
            found.append(twin is not None)
            if twin is not None:
                del left[twin]
        return found

    def _same(self, given: Any, expected: Any) -> bool:
        if expected is None or given is None:
            return given is expected
        if isinstance(expected, bool | str):
            return self._same_words(given, expected)
        if isinstance(given, bool):
            raise _Misshapen(f"Give a number, and not {given}.")
        number = arguments.real("the answer", given) if isinstance(given, str) else given
        return self._same_number(number, expected)

    def _same_words(self, given: Any, expected: bool | str) -> bool:
        if isinstance(expected, bool):
            options, given = ["True", "False"], bool(given) if given in (0, 1) else given
        else:
            options = self.options
        if options and meaning(str(given)) not in map(meaning, options):
            raise _Misshapen(f"{brief(given)} is not one of: {', '.join(options)}.")
        return meaning(str(given)) == meaning(str(expected))

    def _same_number(self, given: float, expected: float) -> bool:
        if not (math.isfinite(given) and math.isfinite(expected)):
            return given == expected
        unit = 10.0**-self.decimals
        noise = 2e-7 * abs(expected)  # a float32 is as right as it can be
        error, units = abs(given - expected), given / unit
        is_rounded = given != 0 and abs(units - round(units)) <= 1e-9 + 2e-7 * abs(units)
        return error <= unit / 10 + noise or (is_rounded and error < 0.99 * unit)

    def _described(self, given: Any, expected: Any) -> Verdict:
        right = self._matches(given, expected, self.any_order)
        if self.agrees(given, _negated(expected)):
            return wrong("The sign is wrong.", "The sign is wrong.")
        if len(right) == 1 or not any(right):
            return wrong(f"{as_text(given)[:200]} is not right.")
        places = [str(i) for i, is_right in enumerate(right, start=1) if not is_right]
        if len(places) == 1:
            return wrong(f"Entry {places[0]} is wrong, and the rest are right.")
        return wrong(f"Entries {', '.join(places)} are wrong, and the rest are right.")


@dataclass(frozen=True, kw_only=True)
class Expression(Value):
    """Two formulas are the same if they have the same values, bar rounded coefficients."""

    variables: list[str]

    def _same(self, given: Any, expected: Any) -> bool:
        if given is None:
            return False
        right = self._sampled(expected)
        return bool(np.abs(self._sampled(given) - right).max() <= 0.01 * np.abs(right).max() + 1e-9)

    def _sampled(self, text: Any) -> Any:
        from ...core.formula.formula import Formula

        # Unrelated points, all positive so that roots and logarithms have values.
        n = len(self.variables)
        points = 0.3 + 1.4 * (np.outer(np.sqrt(np.arange(n) + math.e), np.arange(1, 13) ** 2) % 1)
        at = {f"x{i + 1}": row for i, row in enumerate(points)}
        at |= dict(zip(self.variables, points, strict=True))
        formula = Formula.of(str(text))
        if unknown := [name for name in formula.names if name not in at]:
            raise _Misshapen(f"Write it in {', '.join(self.variables)}, without {unknown[0]}.")
        return np.broadcast_to(formula.value([at[name] for name in formula.names]), 12)


def _alone(given: Any, expected: Any) -> Any:
    while isinstance(given, list) and len(given) == 1:
        given = given[0]
    wanted = "one number" if isinstance(expected, float) else "one answer"
    if isinstance(given, dict):
        raise _Misshapen(f"Give {wanted}, and not {as_text(given)[:200]}.")
    if not isinstance(given, list):
        return given
    if len(given) == 2 and all(isinstance(e, float) and e.is_integer() for e in given):
        # Python reads 2,5 as a pair. It cannot tell -0,5 from 0,5.
        if given[1] >= 0 and isinstance(expected, float) and (given[0] or expected >= 0):
            return float(f"{given[0]:.0f}.{given[1]:.0f}")
        raise _Misshapen("Python reads a comma as making a pair. Write a decimal point.")
    raise _Misshapen(f"Give {wanted}, and not a list of {len(given)}.")


def _entries(given: Any, expected: list[Any]) -> list[Any]:
    if isinstance(given, dict) and "pairs" in given:
        given = given["pairs"]
    elif isinstance(given, str) and all(isinstance(e, bool | str) for e in expected):
        given = re.split(";" if ";" in given else ",", given)
    elif isinstance(given, str):
        typed = arguments.listed_rows("the answer", given)
        given = [
            entry if isinstance(entry, str) else arguments.real("it", entry) for entry in typed
        ]
    if isinstance(given, dict):
        raise _Misshapen(f"Give a list, and not {as_text(given)}.")
    entries = given if isinstance(given, list) else [given]
    if len(entries) == len(expected):
        return entries
    if len(entries) == 1 and isinstance(entries[0], list):
        return _entries(entries[0], expected)
    if len(expected) == 1 and isinstance(expected[0], list) and not is_blank(entries):
        return [entries]
    raise _Misshapen(f"There are too {'few' if len(entries) < len(expected) else 'many'} entries.")


def _negated(data: Any) -> Any:
    if isinstance(data, list):
        return [_negated(entry) for entry in data]
    return -data if isinstance(data, float) else data
