"""Cuts typed text into numbers, names and signs."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from .source import SUBSCRIPTS, SUPERSCRIPTS, Source
from .vocabulary import CONSTANTS, FUNCTIONS, GREEK

Kind = Literal["number", "variable", "constant", "function", "superscript", "sign", "end"]
BRACKETS = {"(": ")", "[": "]", "{": "}"}

_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_SUPERSCRIPT = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_INDEX = r"(?:_?[0-9]+|_\{[0-9]+\}|[₀-₉]+)"
_VARIABLE = re.compile(rf"(?:{'|'.join(GREEK)}|[a-zA-ZΑ-Ωα-ω]){_INDEX}?")
_LOG_WITH_BASE = re.compile(
    r"log(?:_[0-9]{1,4}|_\{[0-9]{1,4}\}|[₀-₉]{1,4}|[0-9]{1,4}(?=[(\[^²³])|10(?![0-9.,]))",
    re.IGNORECASE | re.ASCII,
)
_SIGN = re.compile(r"\*\*|[-+*/^()\[\]{}|,;]")
_HINTS = {
    ".": " Write functions without a prefix, as in sin(x), and products with *.",
    "\\": " Write plain text, not LaTeX: sin(x), 1/2.",
    "=": " Only a head such as f(x, y) = may come before the formula.",
}


class Token(NamedTuple):
    kind: Kind
    text: str  # in its standard spelling
    start: int
    end: int

    def is_sign(self, signs: Collection[str]) -> bool:
        return self.kind == "sign" and self.text in signs


def tokenize(source: Source, start: int = 0, declared: Collection[str] = ()) -> list[Token]:
    """The tokens from `start` on. `declared` are the variables named in a head."""
    tokens = []
    position = start
    while position < len(source.text):
        if source.text[position] == " ":
            position += 1
        else:
            tokens.append(_token_at(source, position, declared))
            position = tokens[-1].end
    end = len(source.text.rstrip())
    tokens.append(Token("end", "", end, end))
    _refuse_unknown_words(source, tokens, declared)
    return tokens


def standard_name(spelling: str) -> str:
    """x_1, x_{1} and x₁ are all x1; theta is θ."""
    name = "".join(SUBSCRIPTS.get(char, char) for char in spelling)
    name = re.sub(r"_\{?([0-9]+)\}?$", r"\1", name)
    stem = name.rstrip("0123456789")
    return GREEK.get(stem, stem) + name[len(stem) :]


def _token_at(source: Source, at: int, declared: Collection[str]) -> Token:
    text = source.text
    if match := _NUMBER.match(text, at):
        return Token("number", match[0], at, match.end())
    if match := _SUPERSCRIPT.match(text, at):
        return Token("superscript", "".join(SUPERSCRIPTS[c] for c in match[0]), at, match.end())
    if match := _SIGN.match(text, at):
        return Token("sign", "^" if match[0] == "**" else match[0], at, match.end())
    if unicodedata.decomposition(text[at]).startswith("<fraction>") and text[at] != "⅟":
        return Token(
            "number", unicodedata.normalize("NFKC", text[at]).replace("⁄", "/"), at, at + 1
        )
    # The longest name wins, so that "sinh" is neither sin(h) nor a product of four letters.
    longest = max(_names_at(text, at, declared), key=lambda token: token.end, default=None)
    if longest is None:
        raise source.error(
            at, f"{source.typed[at]!r} has no meaning here.{_HINTS.get(text[at], '')}"
        )
    return longest


def _names_at(text: str, at: int, declared: Collection[str]) -> Iterator[Token]:
    """Every name that starts at `at`, the strongest claim first."""
    for name in declared:
        if text.startswith(name, at):
            yield Token("variable", standard_name(name), at, at + len(name))
    lowered = text[at : at + 8].lower()
    for name in FUNCTIONS:
        if lowered.startswith(name):
            yield Token("function", name, at, at + len(name))
    if match := _LOG_WITH_BASE.match(text, at):
        yield Token("function", standard_name(match[0].lower()), at, match.end())
    for name in CONSTANTS:
        if text.startswith(name, at) or (len(name) > 1 and lowered.startswith(name)):
            yield Token("constant", name, at, at + len(name))
    if match := _VARIABLE.match(text, at):
        yield Token("variable", standard_name(match[0]), at, match.end())


def _refuse_unknown_words(source: Source, tokens: list[Token], declared: Collection[str]) -> None:
    """xy(1 - x) is a product, but erf(x) and sinn(x) must not be read as one."""
    words = list(_words_before_brackets(tokens))
    in_words = {token for word in words for token in word}
    familiar = {"x", "y", "z", *map(standard_name, declared)}
    familiar |= {t.text for t in tokens if t.kind == "variable" and t not in in_words}
    for word in words:
        letters = [t for t in word if t.kind == "variable" or t.text == "e"]
        strange = "".join(
            source.text[t.start : t.end]
            for t in letters
            if t.text not in familiar and source.text[t.start : t.end].isalpha()
        )
        stray_letters = word[-1].kind != "function" and any(t.kind == "function" for t in word)
        if stray_letters or len(strange) > 1 or (strange and len(letters) > 1):
            spelled = source.text[word[0].start : word[-1].end]
            nearest = difflib.get_close_matches(spelled.lower(), FUNCTIONS, n=1)
            hint = f" Did you mean {nearest[0]}?" if nearest else ""
            raise source.error(
                word[0].start,
                f"{spelled!r} is not a known function.{hint} For a product, write * before the "
                "bracket.",
            )


def _words_before_brackets(tokens: list[Token]) -> Iterator[list[Token]]:
    word: list[Token] = []
    for token, following in pairwise(tokens):
        if token.kind not in ("variable", "constant", "function"):
            word = []
            continue
        word = [*word, token] if word and word[-1].end == token.start else [token]
        if following.is_sign(BRACKETS):
            yield word
