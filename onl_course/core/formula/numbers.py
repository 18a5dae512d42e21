"""Numbers and points as students type them: 0,5 or 1/3 or sqrt(2) or (1; 2,5)."""

import re

import sympy

from ..errors import wrong_argument
from .commas import join_decimal_commas
from .parser import parse
from .source import Source
from .tokens import BRACKETS, Token, tokenize


def read_number(name: str, typed: str) -> sympy.Expr:
    """The exact value of one number."""
    values = read_numbers(name, typed)
    if len(values) != 1:
        raise wrong_argument(name, typed, "a single number")
    return values[0]


def read_numbers(name: str, typed: str) -> list[sympy.Expr]:
    """The exact coordinates of a point.

    Between digits a comma is a decimal mark, except that (1,2) in brackets is a pair.
    """
    source = Source(typed, name)
    *tokens, end = tokenize(source)
    for token in tokens:
        if token.kind == "variable":
            raise source.error(token.start, "only numbers can go here.")
    if _is_one_bracket(tokens):
        tokens = tokens[1:-1]
        is_list = True
    else:
        is_list = not re.fullmatch(r"[^,]*(?:[0-9],[0-9][^,]*)*", source.text)
    tokens = join_decimal_commas(source, [*tokens, end], is_list=is_list)[:-1]
    return [parse(source, item).expr for item in _items(tokens, end)]


def _depths(tokens: list[Token]) -> list[int]:
    """How many brackets are open after each token."""
    depths = [0]
    for token in tokens:
        depths.append(depths[-1] + token.is_sign(BRACKETS) - token.is_sign(BRACKETS.values()))
    return depths[1:]


def _is_one_bracket(tokens: list[Token]) -> bool:
    if len(tokens) < 2 or not tokens[-1].is_sign([BRACKETS.get(tokens[0].text, "")]):
        return False
    return all(_depths(tokens)[:-1])


def _items(tokens: list[Token], end: Token) -> list[list[Token]]:
    items: list[list[Token]] = [[]]
    for token, depth in zip(tokens, _depths(tokens), strict=True):
        if depth == 0 and token.is_sign(",;"):
            items[-1].append(token._replace(kind="end"))
            items.append([])
        else:
            items[-1].append(token)
    items[-1].append(end)
    return items
