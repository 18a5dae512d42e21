"""Points and a space of polynomials: the linear algebra of interpolation, exact or in floats."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import sympy
from sympy.polys.matrices import DomainMatrix

from ...core import arguments, notation
from ...core.errors import InputError, wrong_argument
from ...core.types import Matrix, Vector
from ..optimality import exact
from . import monomials
from .monomials import Exponents

MOST_TERMS = 2000
_MOST_EXACT = 45  # terms, beyond which fractions are too long to be of use


@dataclass(frozen=True, eq=False)
class SampleSet:
    """With fewer points than terms, the interpolant is the one whose Hessian is least."""

    exact_points: tuple[tuple[sympy.Expr, ...], ...]
    terms: tuple[Exponents, ...]
    variables: tuple[sympy.Symbol, ...]

    @staticmethod
    def of(points: Any, degree: int, terms: Any = None, names: Sequence[str] = ()) -> "SampleSet":
        rows = read_points(points)
        n, degree = len(rows[0]), arguments.whole("degree", degree, 0, 100)
        if terms is None and math.comb(n + degree, n) > MOST_TERMS:
            raise InputError(
                f"Degree {degree} in {n} variables means {math.comb(n + degree, n):,} terms; "
                f"the limit is {MOST_TERMS:,}."
            )
        chosen = monomials.up_to(degree, n) if terms is None else _read_terms(terms, n)
        return SampleSet(
            rows, chosen, tuple(sympy.Symbol(name) for name in names or notation.default_names(n))
        )

    @cached_property
    def points(self) -> Matrix:
        return np.array([[float(c) for c in point] for point in self.exact_points])

    @property
    def degree(self) -> int:
        return max(map(sum, self.terms))

    @cached_property
    def is_whole_space(self) -> bool:
        """Whether every term up to the degree is there, so that the origin does not matter."""
        return len(self.terms) == math.comb(len(self.variables) + self.degree, self.degree)

    @property
    def is_least_norm(self) -> bool:
        enough = len(self.variables) < len(self.points) < len(self.terms)
        return enough and self.degree == 2 and self.is_whole_space

    @cached_property
    def is_exact(self) -> bool:
        rational = all(c.is_Rational for point in self.exact_points for c in point)
        return rational and max(len(self.terms), len(self.points)) <= _MOST_EXACT

    # In floats, about the points' own centre and in their own scale

    @cached_property
    def frame(self) -> tuple[Vector, float]:
        centre = self.points.mean(axis=0) * self.is_whole_space
        return centre, float(np.linalg.norm(self.points - centre, axis=1).max()) or 1.0

    def scaled_matrix(self, points: Matrix) -> Matrix:
        centre, scale = self.frame
        return monomials.values(self.terms, (points - centre) / scale)

    @cached_property
    def scaled_lagrange(self) -> Matrix:
        """A column of coefficients for each Lagrange polynomial."""
        M, weights = self.scaled_matrix(self.points), np.array(self.weights)
        if not self.is_least_norm:
            return np.asarray(np.linalg.inv(M), dtype=float)
        linear, m = M[:, weights == 0], len(M)
        kkt = np.block([[M * weights @ M.T, linear], [linear.T, np.zeros((linear.shape[1],) * 2)]])
        solution = np.linalg.inv(kkt)[:, :m]
        return np.vstack([solution[m:], (M * weights)[:, weights > 0].T @ solution[:m]])

    def lagrange_values(self, points: Matrix) -> Matrix:
        return self.scaled_matrix(points) @ self.scaled_lagrange

    @property
    def weights(self) -> list[int]:
        return [monomials.frobenius_weight(powers) for powers in self.terms]

    def null_vector(self, columns: int, *, of_rows: bool = False) -> list[sympy.Expr] | None:
        """Coefficients that make the first columns of M, or its rows, add up to zero; if any do."""
        if self.is_exact:
            M = self.matrix[:, :columns]
            found = (
                DomainMatrix.from_Matrix(M.T if of_rows else M).to_field().nullspace().to_Matrix()
            )
            return list(found[0, :]) if found.rows else None
        scaled = self.scaled_matrix(self.points)[:, :columns]
        scaled = scaled.T if of_rows else scaled
        _, sizes, axes = np.linalg.svd(scaled)
        centre, scale = self.frame
        blur = 1e-14 * len(sizes) * (1 + np.abs(centre).max() / scale)
        if len(sizes) == scaled.shape[1] and sizes[-1] > blur * sizes[0]:
            return None
        return [sympy.Float(c) if abs(c) > 1e-9 else sympy.S.Zero for c in axes[-1]]

    # In symbols

    @cached_property
    def matrix(self) -> sympy.Matrix:
        return sympy.Matrix([[monomials.term(t, y) for t in self.terms] for y in self.exact_points])

    @cached_property
    def kkt(self) -> sympy.Matrix:
        """The conditions for the least Hessian, in multipliers and then the linear part."""
        M, linear = self.matrix, self.matrix[:, : len(self.variables) + 1]
        top = (M * sympy.diag(*self.weights) * M.T / 2).row_join(linear)
        return top.col_join(linear.T.row_join(sympy.zeros(linear.cols)))

    @cached_property
    def exact_inverse(self) -> sympy.Matrix:
        square = self.kkt if self.is_least_norm else self.matrix
        return DomainMatrix.from_Matrix(square).to_field().inv().to_Matrix()[:, : len(self.points)]

    def through(self, values: Sequence[sympy.Expr]) -> sympy.Expr:
        """The interpolant of these values."""
        if not self.is_exact:
            return self.polynomial(self.scaled_lagrange @ np.array(values, dtype=float))
        solution, m = self.exact_inverse * sympy.Matrix(values), len(values)
        if not self.is_least_norm:
            return self.polynomial(list(solution))
        curved = sympy.diag(*self.weights) * self.matrix.T * solution[:m, :] / 2
        return self.polynomial([*solution[m:, :], *curved[len(self.variables) + 1 :, :]])

    def polynomial(self, coefficients: Any) -> sympy.Expr:
        """From exact coefficients if the set is exact, and otherwise from scaled ones."""
        at: Any = self.variables
        if not self.is_exact:
            centre, scale = self.frame
            at = [(v - c) / scale for v, c in zip(at, centre.tolist(), strict=True)]
        terms = zip(coefficients, self.terms, strict=False)
        expanded = sympy.Add(*(c * monomials.term(powers, at) for c, powers in terms)).expand()
        if self.is_exact:
            return expanded
        # Leave out the terms that only round-off put there.
        reach = dict.fromkeys(self.variables, np.abs(self.points).max() or 1)
        sizes = {term: abs(term.xreplace(reach)) for term in sympy.Add.make_args(expanded)}
        return sympy.Add(
            *(term for term, size in sizes.items() if size > 1e-13 * max(sizes.values()))
        )


def read_points(points: Any) -> tuple[tuple[sympy.Expr, ...], ...]:
    wanted = (
        "a list of points with the same number of coordinates, such as [(0, 0), (1, 0), (0, 1)]"
    )
    try:
        rows = tuple(
            exact.exact_point("points", row) for row in arguments.listed_rows("points", points)
        )
    except InputError as error:
        raise wrong_argument("points", points, wanted) from error
    if len({len(row) for row in rows}) != 1:
        raise wrong_argument("points", points, wanted)
    return rows


def _read_terms(terms: Any, n: int) -> tuple[Exponents, ...]:
    wanted = f"a list of different monomials, each as its {n} exponents"
    powers = arguments.rows("terms", terms, wanted)
    if (
        powers.shape[1] != n
        or (powers % 1).any()
        or not 0 <= powers.min() <= powers.max() <= 100
        or len(np.unique(powers, axis=0)) < len(powers)
    ):
        raise wrong_argument("terms", terms, wanted)
    chosen = tuple(map(tuple, powers.astype(int).tolist()))
    degree = max(map(sum, chosen))
    return monomials.up_to(degree, n) if len(chosen) == math.comb(n + degree, n) else chosen
