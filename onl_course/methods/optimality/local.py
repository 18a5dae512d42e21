"""The value and the derivatives of f at one point: exact for a formula, else numerical."""

import math
from dataclasses import dataclass

import numpy as np
import sympy

from ...core import notation
from ...core.errors import InputError
from ...core.formula.formula import Formula
from ...core.function import Function
from ...core.objective import Objective
from ...core.types import Vector
from . import exact

Coordinates = tuple[sympy.Expr, ...]

# A rounded point counts as stationary if a stationary one could lie this close, relatively.
_ROUNDED_POINT = 1e-8


@dataclass(frozen=True)
class Expansion:
    """f, ∇f and ∇²f at `point`. A derivative that does not exist there is None."""

    function: Function
    point: Coordinates
    value: sympy.Expr
    gradient: Coordinates | None
    hessian: sympy.ImmutableMatrix | None
    gradient_error: float = 0.0
    hessian_error: float = 0.0

    @property
    def x(self) -> Vector:
        return np.array([exact.as_float(coordinate) for coordinate in self.point])


def expand_at(function: Function, point: Coordinates) -> Expansion:
    formula = function.formula
    if formula is None:
        expansion = _numerically(function, point)
    else:
        expansion = _symbolically(function, formula, point)
    if expansion is None:
        shown = notation.point([exact.as_float(coordinate) for coordinate in point])
        raise InputError(
            f"f has no finite real value at x = {shown}. Choose a point in its domain."
        )
    return expansion


def substituted(formula: Formula, expr: sympy.Expr, point: Coordinates) -> sympy.Expr | None:
    """`expr` at the point; None where that is not a finite real number."""
    if any(coordinate.has(sympy.CRootOf) for coordinate in point):
        # A root with no formula is carried as digits, of two lengths so that zeros show.
        digits = [sympy.Float(exact.precise(coordinate), exact.DIGITS) for coordinate in point]
        fine = substituted(formula, expr, tuple(digits))
        coarse = substituted(
            formula, expr, tuple(sympy.Float(d, exact.DIGITS // 2) for d in digits)
        )
        if fine is None or coarse is None or fine.is_Rational:
            return fine
        return exact.settled(coarse.evalf(exact.DIGITS), fine.evalf(exact.DIGITS))
    try:
        value = expr.xreplace(dict(zip(formula.variables, point, strict=True)))
        return value if exact.precise(value) is not None else None
    except (ValueError, TypeError, OverflowError):  # max(…) of a complex number, for one
        return None


def kinks(expr: sympy.Expr) -> list[sympy.Expr]:
    """Expressions that vanish where an abs, max or min switches branch, or a root is zero."""
    found = [node.args[0] for node in expr.atoms(sympy.Abs, sympy.sign)]
    roots = (node for node in expr.atoms(sympy.Pow) if node.exp.is_Number and 0 < node.exp < 1)
    found += [root.base for root in roots]
    for node in expr.atoms(sympy.Max, sympy.Min):
        for i, item in enumerate(node.args):
            found.append(item - node.func(*node.args[:i], *node.args[i + 1 :], evaluate=False))
    return [switch for switch in found if not switch.is_nonzero]


def _symbolically(function: Function, formula: Formula, point: Coordinates) -> Expansion | None:
    def at_point(expressions: tuple[sympy.Expr, ...]) -> Coordinates | None:
        values = [substituted(formula, expr, point) for expr in expressions]
        return None if any(v is None for v in values) else tuple(map(exact.tidy, values))

    value = at_point((formula.expr,))
    if value is None:
        return None
    switches = at_point(tuple(kinks(formula.expr)))
    gradient = (
        None if switches is None or any(s.is_zero for s in switches) else at_point(formula.gradient)
    )
    entries = None if gradient is None else at_point(tuple(formula.hessian))
    hessian = None if entries is None else sympy.ImmutableMatrix(len(point), len(point), entries)
    errors = (0.0, 0.0)
    if hessian is not None and exact.is_inexact(*point, formula.expr):
        errors = _errors_of_rounded_point(formula, np.array([float(c) for c in point]))
    return Expansion(function, point, value[0], gradient, hessian, *errors)


def _errors_of_rounded_point(formula: Formula, x: Vector) -> tuple[float, float]:
    """How much the gradient and the Hessian change when x moves by its uncertainty."""
    shifts = np.diag(_ROUNDED_POINT * np.maximum(1, np.abs(x)))
    gradient, hessian = formula.gradient_at(x), formula.hessian_at(x)
    changes = np.array(
        [
            (
                np.abs(formula.gradient_at(x + shift) - gradient).max(),
                np.abs(formula.hessian_at(x + shift) - hessian).max(),
            )
            for shift in (*shifts, *-shifts)
        ]
    )
    gradient_error, hessian_error = np.nan_to_num(changes).max(axis=0)
    return float(gradient_error), 10 * float(hessian_error)


def _numerically(function: Function, point: Coordinates) -> Expansion | None:
    f = Objective(function, maximize=False, max_evals=None)
    x = np.array([exact.as_float(coordinate) for coordinate in point])
    with np.errstate(all="ignore"):
        value = f(x)
        if value == math.inf:
            return None
        gradient, hessian = f.gradient(x), f.hessian(x)
    if not (np.isfinite(gradient).all() and np.isfinite(hessian).all()):
        return Expansion(function, point, sympy.Float(value), None, None)
    curvature = float(np.abs(hessian).max())
    # Differences cannot tell a derivative from zero below their truncation and round-off.
    gradient_error = 1e-9 * (1 + abs(value)) + _ROUNDED_POINT * curvature * max(1, np.abs(x).max())
    hessian_error = 0.0 if function.hess else 1e-6 * (1 + curvature) + 1e-7 * abs(value)
    return Expansion(
        function,
        point,
        sympy.Float(value),
        tuple(map(sympy.Float, gradient)),
        sympy.ImmutableMatrix((hessian + hessian.T) / 2),
        gradient_error,
        hessian_error,
    )
