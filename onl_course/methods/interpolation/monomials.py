"""Monomials, each given by its exponents, and polynomials made of them."""

import math
from collections.abc import Sequence
from itertools import combinations_with_replacement
from typing import TypeAlias

import numpy as np
import sympy

from ...core.types import Matrix, Vector

Exponents: TypeAlias = tuple[int, ...]


def up_to(degree: int, n: int) -> tuple[Exponents, ...]:
    """By degree, with pure powers first, as in the book: 1, x₁, x₂, x₁², x₂², x₁x₂."""
    found: list[Exponents] = []
    for total in range(degree + 1):
        factors = sorted(combinations_with_replacement(range(n), total), key=lambda c: len(set(c)))
        found += [tuple(chosen.count(i) for i in range(n)) for chosen in factors]
    return tuple(found)


def values(monomials: Sequence[Exponents], points: Matrix) -> Matrix:
    """A row for each point, and a column for each monomial."""
    return np.column_stack([np.prod(points ** np.array(powers), axis=1) for powers in monomials])


def term(powers: Exponents, at: Sequence[sympy.Expr], *, taylor: bool = False) -> sympy.Expr:
    """The monomial at a point or in symbols. Taylor's basis divides it by the factorials."""
    divisor = math.prod(map(math.factorial, powers)) if taylor else 1
    return sympy.Mul(*(x**power for x, power in zip(at, powers, strict=True) if power)) / divisor


def derivatives(
    monomials: Sequence[Exponents], coefficients: Vector
) -> tuple[float, Vector, Matrix]:
    """The value, gradient and Hessian at 0."""
    n = len(monomials[0])
    value, gradient, half = 0.0, np.zeros(n), np.zeros((n, n))
    for powers, coefficient in zip(monomials, coefficients, strict=True):
        match np.repeat(np.arange(n), powers).tolist():
            case []:
                value = coefficient
            case [i]:
                gradient[i] = coefficient
            case [i, j]:
                half[i, j] = coefficient
    return value, gradient, half + half.T


def frobenius_weight(powers: Exponents) -> int:
    """A term with coefficient c adds 4c²/weight to ‖Hessian‖²; 0 marks one that adds nothing."""
    return 0 if sum(powers) < 2 else 1 if max(powers) == 2 else 2
