"""Exact numbers: reading them, tidying them and telling their sign."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
import sympy

from ...core import arguments
from ...core.errors import wrong_argument
from ...core.formula.numbers import read_number
from .patience import within

DIGITS = 60
_ZERO_BELOW = sympy.Rational(1, 10**40)
_TYPED_DIGITS = 10


def exact_number(name: str, value: Any) -> sympy.Expr:
    """0.1 is taken for 1/10, as it was typed. A float with a long tail stays a Float."""
    if isinstance(value, str):
        return read_number(name, value)
    approximate = arguments.real(name, value)
    if isinstance(value, sympy.Expr) and not value.is_Float:
        return value
    if hasattr(value, "denominator"):
        return sympy.Rational(int(value.numerator), int(value.denominator))
    single = isinstance(value, np.float32)
    short = f"{approximate:.{5 if single else _TYPED_DIGITS}g}"
    if (np.float32(short) == value) if single else (float(short) == approximate):
        return sympy.Rational(short)
    return sympy.Float(approximate, 7 if single else 15)


def exact_point(name: str, value: Any) -> tuple[sympy.Expr, ...]:
    coordinates = arguments.entries(name, value)
    if not coordinates:
        raise wrong_argument(name, value, "a number or a list of numbers")
    return tuple(exact_number(name, entry) for entry in coordinates)


@lru_cache(maxsize=1024)  # refining a root of a polynomial is slow
def precise(value: sympy.Expr) -> Any:
    """The value to 60 digits; None unless it is real and finite."""
    real, imaginary = value.evalf(DIGITS).as_real_imag()
    if not (real.is_Number and real.is_finite and imaginary.is_Number and imaginary.is_finite):
        return None
    return real if abs(imaginary) < _ZERO_BELOW else None


def sign(value: sympy.Expr) -> int:
    """Exact for a fraction; otherwise from 60 digits."""
    if not value.is_Number:
        value = settled(value.evalf(DIGITS // 2), value.evalf(DIGITS))
    return int(sympy.sign(value))


def settled(coarse: sympy.Expr, fine: sympy.Expr) -> sympy.Expr:
    """The finer of two approximations; 0 if they disagree, as then both are only round-off."""
    coarse, fine = sympy.re(coarse), sympy.re(fine)
    agree = fine.is_comparable and abs(coarse - fine) <= abs(fine) / 1000
    return fine if agree else sympy.S.Zero


def tidy(value: sympy.Expr) -> sympy.Expr:
    """The form that one would write down: 0 for anything equal to 0, and short if possible."""
    if value.is_Atom or isinstance(value, sympy.CRootOf):
        return value
    if sign(value) == 0:
        return sympy.S.Zero
    if is_inexact(value):
        return value
    return within(0.5, lambda: sympy.simplify(sympy.expand(value)), otherwise=value)


def is_inexact(*values: sympy.Basic) -> bool:
    return any(value.has(sympy.Float) for value in values)


def as_float(value: sympy.Expr) -> float:
    real = precise(value)
    return math.nan if real is None else float(real)
