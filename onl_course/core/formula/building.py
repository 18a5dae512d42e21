"""Builds SymPy nodes, refusing those that SymPy would take ages over or make complex."""

import math
from fractions import Fraction

import sympy

from .vocabulary import MAX_EXPONENT, KnownFunction

_TOO_LARGE = "this number is too large; the limit is about 1e308."
_EXPONENT_TOO_LARGE = f"this exponent is too large; the limit is {MAX_EXPONENT}."
_MOST_EXACT_BITS = 1100
_LARGEST_EXACT_ROOT = 100


class Refused(Exception):
    """The parser adds the place in the text to this message."""


def number(text: str) -> sympy.Expr:
    """The exact value of "0.1", "1e-3" or "1/2"."""
    if "/" not in text:
        if math.isinf(float(text)):
            raise Refused(_TOO_LARGE)
        if float(text) == 0 and text.lower().partition("e")[0].strip("0."):
            raise Refused("this number is too small; the limit is about 1e-308.")
        if float(text) == 0 or len(text) > 400:
            text = repr(float(text))
    return sympy.Rational(*Fraction(text).as_integer_ratio())


def quotient(top: sympy.Expr, bottom: sympy.Expr) -> sympy.Expr:
    return checked(top * power(bottom, sympy.S.NegativeOne))


def power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    base, exponent = checked(base), checked(exponent)
    if exponent.is_number and abs(complex(exponent)) > MAX_EXPONENT:
        raise Refused(_EXPONENT_TOO_LARGE)
    if exponent.is_Rational and exponent.q > _LARGEST_EXACT_ROOT:
        exponent = sympy.Float(exponent, 17)
    _refuse_hidden_power(exponent)
    return checked(base**exponent)


def call(function: KnownFunction, arguments: list[sympy.Expr]) -> sympy.Expr:
    arguments = [checked(argument) for argument in arguments]
    if function.build is sympy.exp:
        _refuse_hidden_power(arguments[0])
    return checked(function.build(*arguments))


def checked(expr: sympy.Expr) -> sympy.Expr:
    """`expr` if its numbers are real and fit a float, with very long fractions rounded."""
    if expr.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
        raise Refused("this has no value, like a division by zero or ln(0).")
    if any(p.exp.is_Number and abs(p.exp) > MAX_EXPONENT for p in expr.atoms(sympy.Pow)):
        raise Refused(_EXPONENT_TOO_LARGE)
    for constant in {expr} if expr.is_number else expr.atoms(sympy.Number):
        value = complex(constant)
        if value.imag:
            raise Refused("this is not a real number.")
        if not math.isfinite(value.real):
            raise Refused(_TOO_LARGE)
    long = [r for r in expr.atoms(sympy.Rational) if r.q.bit_length() > _MOST_EXACT_BITS]
    return expr.xreplace({r: sympy.Float(r, 17) for r in long})


def _refuse_hidden_power(exponent: sympy.Expr) -> None:
    # SymPy rewrites exp(c·ln 2) as 2^c and then works that out in full.
    for term in sympy.Add.make_args(exponent):
        factor = term.as_coeff_Mul()[0]
        if term.has(sympy.log) and abs(factor) > MAX_EXPONENT:
            raise Refused(_EXPONENT_TOO_LARGE)
