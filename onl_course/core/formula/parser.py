"""The grammar of formulas, by recursive descent. Nothing typed is ever executed.

    sum     = product {("+" | "-") product}
    product = signed {("*" | "/") signed | power}
    signed  = {"+" | "-"} power
    power   = atom [superscript | "^" signed]
    atom    = number | constant | variable | "(" sum ")" | "|" sum "|" | call
    call    = function [superscript | "^" number] ("(" sum {"," sum} ")" | bare argument)

Where paper has two common readings, as in 1/2x, the parser refuses and offers both.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import sympy

from ..errors import InputError
from . import building, typesetting
from .commas import join_decimal_commas
from .source import Source
from .tokens import BRACKETS, Token
from .vocabulary import CONSTANTS, FUNCTIONS, MAX_DEPTH, KnownFunction, known_function


class Term(NamedTuple):
    """A piece of the formula: its meaning, and its LaTeX in the order that it was typed."""

    expr: sympy.Expr
    latex: str
    inside: str | None = None  # the LaTeX within the brackets, if the piece is bracketed

    @property
    def bare(self) -> str:
        return self.latex if self.inside is None else self.inside


def variable(name: str) -> sympy.Symbol:
    return sympy.Symbol(name, real=True)


def parse(source: Source, tokens: list[Token]) -> Term:
    return _Parser(source, join_decimal_commas(source, tokens)).whole()


class _Parser:
    def __init__(self, source: Source, tokens: list[Token]) -> None:
        self.source = source
        self.tokens = tokens
        self.at = 0
        self.depth = 0
        self.inside_bars = False

    def whole(self) -> Term:
        if len(self.tokens) == 1:
            raise self.source.error(self.next.start, "it is empty.")
        with self.nested():
            term = self.sum()
            if self.next.kind != "end":
                raise self.unexpected()
            return term._replace(expr=building.checked(term.expr))

    def sum(self) -> Term:
        terms = [self.product()]
        while self.next.is_sign("+-"):
            sign, term = self.take().text, self.product()
            expr = -term.expr if sign == "-" else term.expr
            terms.append(Term(expr, f" {sign} {typesetting.guard_sign(term.latex)}"))
        if len(terms) == 1:
            return terms[0]
        return Term(sympy.Add(*(t.expr for t in terms)), "".join(t.latex for t in terms))

    def product(self) -> Term:
        start = self.next.start
        left = self.signed()
        while True:
            if self.accept("*"):
                left = _times(left, self.signed(), explicit=True)
            elif self.accept("/"):
                left = self.divided(left, start)
            elif self.factor_follows():
                self.refuse_doubtful_bar(start)
                left = _times(left, self.power())
            else:
                return left

    def divided(self, top: Term, top_start: int) -> Term:
        above, start = self.text_from(top_start)[:-1].strip(), self.next.start
        with self.nested():
            bottom = self.signed()
            if self.factor_follows():
                below, rest = self.text_from(start), self.remaining_factors()
                raise self.two_readings(
                    start, f"({above}/{below}){rest}", f"{above}/({below}{rest})"
                )
            expr = building.quotient(top.expr, bottom.expr)
        return Term(expr, typesetting.fraction(top.bare, bottom.bare))

    def signed(self) -> Term:
        negative = False
        while self.next.is_sign("+-"):
            negative ^= self.take().text == "-"
        term = self.power()
        return Term(-term.expr, f"-{term.latex}") if negative else term

    def power(self) -> Term:
        start = self.next.start
        base = self.atom()
        if not (self.next.kind == "superscript" or self.next.is_sign("^")):
            return base
        with self.nested():
            exponent = self.exponent(base, start)
            expr = building.power(base.expr, exponent.expr)
        return Term(expr, typesetting.power(base.latex, exponent.bare))

    def exponent(self, base: Term, base_start: int) -> Term:
        if self.next.kind == "superscript":
            return self.number()
        self.take()
        stem, start = self.text_from(base_start), self.next.start
        exponent = self.signed()
        last = self.tokens[self.at - 1]
        if last.kind == "sign" or self.next.kind == "function" or not self.factor_follows():
            return exponent
        # x^2y and e^x(1 - x) are clear. e^2x, e^xy and e^x^2y are not.
        if exponent.expr.is_number:
            doubtful = base.expr.is_number and base.expr != sympy.pi
        else:
            doubtful = self.next.kind == "variable" and last.end == self.next.start
        if doubtful:
            first, rest = self.text_from(start), self.remaining_factors()
            raise self.two_readings(start, f"{stem}({first}{rest})", f"({stem}{first}){rest}")
        return exponent

    def atom(self) -> Term:
        kind = self.next.kind
        if kind == "number":
            return self.number()
        if kind == "constant":
            return Term(*CONSTANTS[self.take().text])
        if kind == "variable":
            name = self.take().text
            return Term(variable(name), typesetting.slot(name))
        if kind == "function":
            return self.call()
        if self.next.is_sign("|"):
            return self.applied(FUNCTIONS["abs"], self.enclosed(many=False))
        if self.next.is_sign(BRACKETS):
            (term,) = self.enclosed(many=False)
            return Term(term.expr, typesetting.brackets(term.latex), inside=term.latex)
        raise self.source.error(self.next.start, "a number, a variable or a bracket is missing.")

    def number(self) -> Term:
        with self.nested():
            text = self.take().text
            return Term(building.number(text), typesetting.numeral(text))

    def call(self) -> Term:
        name = self.take()
        function = known_function(name.text)
        with self.nested():
            power = self.function_power(name)
            if self.next.is_sign(BRACKETS):
                arguments = self.enclosed(many=function.takes_many)
            else:
                arguments = [self.bare_argument(name)]
            if function.takes_many and len(arguments) < 2:
                raise self.source.error(
                    name.start, f"{name.text} needs two or more items, as in {name.text}(x; 1)."
                )
            term = self.applied(function, arguments)
            if power is None:
                return term
            expr = building.power(term.expr, power.expr)
        return Term(expr, typesetting.power(term.latex, power.bare))

    def applied(self, function: KnownFunction, arguments: list[Term]) -> Term:
        expr = building.call(function, [argument.expr for argument in arguments])
        return Term(expr, typesetting.call(function.latex, [a.latex for a in arguments]))

    def function_power(self, name: Token) -> Term | None:
        """The 2 of sin^2(x) or sin²x."""
        if not (self.next.kind == "superscript" or self.accept("^")):
            return None
        start = self.next.start
        power = None
        if not self.next.is_sign("-"):
            power = self.number() if self.next.kind == "superscript" else self.atom()
        if power is None or power.expr.is_negative:
            raise self.source.error(
                start,
                f"a negative power of {name.text} has two readings. Write the inverse function "
                f"by its name, as in arcsin(x), or the reciprocal as 1/{name.text}(x).",
            )
        return power

    def bare_argument(self, name: Token) -> Term:
        """The 2x of sin 2x, which ends at a sign or at the next function."""
        start = self.next.start
        stem = self.source.typed[name.start : start].strip()
        argument = self.signed()
        while self.factor_follows() and self.next.kind != "function":
            after_gap = self.tokens[self.at - 1].end < self.next.start
            if (
                self.next.kind == "sign"
                or (after_gap and not argument.expr.is_number)
                or "#" in known_function(name.text).latex  # a root sign has no visible end
            ):
                first, rest = self.text_from(start), self.remaining_factors()
                raise self.two_readings(start, f"{stem}({first}{rest})", f"{stem}({first}){rest}")
            argument = _times(argument, self.power())
        return argument

    def enclosed(self, *, many: bool) -> list[Term]:
        with self.nested():
            opening = self.take()
            closing = BRACKETS.get(opening.text, "|")
            outer, self.inside_bars = self.inside_bars, closing == "|"
            items = [self.sum()]
            while many and self.accept(",;"):
                items.append(self.sum())
            self.inside_bars = outer
            if self.next.kind == "end":
                raise self.source.error(opening.start, f"this {opening.text} is never closed.")
            if not self.accept(closing):
                raise self.unexpected()
            return items

    # Looking at the tokens

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self) -> Token:
        self.at += 1
        return self.tokens[self.at - 1]

    def accept(self, signs: str) -> bool:
        found = self.next.is_sign(signs)
        self.at += found
        return found

    def factor_follows(self) -> bool:
        """Whether a factor comes next with no * before it."""
        if self.next.is_sign("|"):
            return not self.inside_bars
        return self.next.kind in ("variable", "constant", "function") or self.next.is_sign(BRACKETS)

    def text_from(self, start: int) -> str:
        return self.source.typed[start : self.tokens[self.at - 1].end]

    def remaining_factors(self) -> str:
        start = self.tokens[self.at - 1].end
        while self.factor_follows():
            self.power()
        return self.text_from(start)

    # Errors

    @contextmanager
    def nested(self) -> Iterator[None]:
        """Goes one level deeper, and gives a refusal from within its place in the text."""
        start = self.next.start
        if self.depth > MAX_DEPTH + 1:  # the whole formula and a number take a level each
            raise self.source.error(start, f"the nesting is too deep; the limit is {MAX_DEPTH}.")
        self.depth += 1
        try:
            yield
        except building.Refused as refusal:
            raise self.source.error(start, str(refusal)) from None
        self.depth -= 1

    def refuse_doubtful_bar(self, product_start: int) -> None:
        """In |2|x|-1| the third bar could open or close."""
        opens_on_sign = self.next.is_sign("|") and self.tokens[self.at + 1].is_sign("+-")
        if opens_on_sign and "|" in self.text_from(product_start):
            raise self.source.error(self.next.start, "these bars have two readings. Use abs().")

    def two_readings(self, position: int, one: str, other: str) -> InputError:
        return self.source.error(position, f"this has two readings. Write {one} or {other}.")

    def unexpected(self) -> InputError:
        token = self.next
        if token.kind == "number":
            problem = "a sign is missing before this number: * for a product, ^ for a power."
        elif token.is_sign(",;"):
            problem = "only max and min take a list. A decimal comma goes between digits: 0,5."
        elif token.is_sign(BRACKETS.values()):
            problem = f"this {token.text} closes nothing."
        else:
            problem = "this was not expected. Add brackets to say what you mean."
        return self.source.error(token.start, problem)


def _times(left: Term, right: Term, *, explicit: bool = False) -> Term:
    return Term(left.expr * right.expr, typesetting.product(left.latex, right.latex, explicit))
