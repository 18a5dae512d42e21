"""Typed text, tidied without moving any character, and errors that point into it."""

import unicodedata

from ..errors import InputError
from .vocabulary import MAX_LENGTH

SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+", strict=True))
SUBSCRIPTS = dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
_LOOKALIKES = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("·×⋅∙•∗", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    "ˆ": "^",
    "∣": "|",
}
_EXCERPT = 35


class Source:
    """`typed` is what the user wrote; `text` has the same length, in plain characters."""

    def __init__(self, typed: str, name: str) -> None:
        if len(typed) > MAX_LENGTH:
            raise InputError(
                f"{name} has {len(typed):,} characters; the limit is {MAX_LENGTH:,} characters."
            )
        self.name = name
        self.typed = "".join(" " if _is_blank(char) else char for char in typed)
        self.text = "".join(map(_plain, self.typed))

    def error(self, position: int, problem: str) -> InputError:
        start, end = max(0, position - _EXCERPT), position + _EXCERPT
        before = ("…" if start else "") + self.typed[start:position]
        after = self.typed[position:end] + ("…" if end < len(self.typed) else "")
        return InputError(
            f"Cannot read {self.name} at character {position + 1}: {problem}\n"
            f"    {before}{after}\n    {' ' * len(before)}^"
        )


def _is_blank(char: str) -> bool:
    # Text pasted from a PDF or a web page carries invisible format characters.
    return char.isspace() or unicodedata.category(char) == "Cf"


def _plain(char: str) -> str:
    if char in SUPERSCRIPTS or char in SUBSCRIPTS:
        return char
    folded = unicodedata.normalize("NFKC", char)  # a word processor's 𝑥 becomes x
    if len(folded) != 1 or unicodedata.decomposition(char).startswith(("<super>", "<sub>")):
        folded = char
    return _LOOKALIKES.get(folded, folded)
