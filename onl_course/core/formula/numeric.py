"""Turns a SymPy expression into a NumPy function, without generating any code."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from typing import Any, TypeAlias

import numpy as np
import sympy

from ..errors import InputError
from ..types import Vector

# Takes one entry per variable: numbers, or arrays of them for a whole grid at once.
Compiled: TypeAlias = Callable[[Any], Any]

_LONGEST_NEST = 4  # of calls for one sum or product, or a long one would overflow the stack
_CHAINED: dict[str, Callable[[Any, Any], Any]] = {
    "Add": operator.add,
    "Mul": operator.mul,
    "Pow": operator.pow,
    "Max": np.maximum,
    "Min": np.minimum,
}
_UNARY: dict[str, Callable[[Any], Any]] = {
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"a{name}": getattr(np, f"arc{name}") for name in ("sin", "cos", "tan")},
    **{f"a{name}": getattr(np, f"arc{name}") for name in ("sinh", "cosh", "tanh")},
    "cot": lambda x: 1 / np.tan(x),
    "sec": lambda x: 1 / np.cos(x),
    "csc": lambda x: 1 / np.sin(x),
    "acot": lambda x: np.arctan(1 / x),
    "exp": np.exp,
    "log": np.log,
    "Abs": np.abs,
    "sign": np.sign,
    "Heaviside": lambda x: np.heaviside(x, 0.5),
    "DiracDelta": np.zeros_like,
}


def compiled(expr: sympy.Expr, variables: Sequence[sympy.Symbol]) -> Compiled:
    """A function that gives NaN outside the expression's real domain."""
    return _built(expr, variables, np.float64)


def compiled_for_a_point(
    expr: sympy.Expr, variables: Sequence[sympy.Symbol]
) -> Callable[[Vector], float]:
    """The same values. Python's own floats give them in half the time, where they can."""
    by_numpy = compiled(expr, variables)
    if not all(power.exp.is_Integer for power in expr.atoms(sympy.Pow)):
        return lambda x: float(by_numpy(x))  # Python's root of a negative number is complex
    by_python = _built(expr, variables, float)

    def value(x: Vector) -> float:
        try:
            return float(by_python(x.tolist()))
        except ArithmeticError:  # where NumPy gives an infinity
            return float(by_numpy(x))

    return value


def _built(expr: sympy.Expr, variables: Sequence[sympy.Symbol], number: type[float]) -> Compiled:
    if expr.is_Symbol:
        return operator.itemgetter(variables.index(expr))
    if expr.is_number and expr.is_Atom:
        return _Constant(number(float(expr) if expr.is_extended_real else np.nan))
    head = type(expr).__name__
    if head in _CHAINED:
        combine, parts = _CHAINED[head], [_built(arg, variables, number) for arg in expr.args]
        if len(parts) <= _LONGEST_NEST:
            return reduce(partial(_combined, combine), parts)
        return lambda x: reduce(combine, [part(x) for part in parts])
    if head in _UNARY:
        function, argument = _UNARY[head], _built(expr.args[0], variables, number)
        return lambda x: function(argument(x))
    return _evaluated_by_sympy(expr, variables)


@dataclass(frozen=True)
class _Constant:
    value: float

    def __call__(self, x: Any) -> float:
        return self.value


def _combined(combine: Callable[[Any, Any], Any], first: Compiled, second: Compiled) -> Compiled:
    """Calls are most of the cost, so a constant is not called."""
    if isinstance(first, _Constant):
        left = first.value
        return lambda x: combine(left, second(x))
    if isinstance(second, _Constant):
        right = second.value
        return lambda x: combine(first(x), right)
    return lambda x: combine(first(x), second(x))


def _evaluated_by_sympy(expr: sympy.Expr, variables: Sequence[sympy.Symbol]) -> Compiled:
    """The slow way, for the rarer functions that a SymPy expression may bring."""
    if expr.atoms(sympy.core.function.AppliedUndef):
        raise InputError(f"f contains {expr}, which has no numerical value.")

    def at_point(*coordinates: float) -> float:
        try:
            return float(
                expr.xreplace(dict(zip(variables, map(sympy.Float, coordinates), strict=True)))
            )
        except (TypeError, ValueError, OverflowError):
            return np.nan

    on_arrays = np.vectorize(at_point, otypes=[float])
    return lambda x: on_arrays(*x)
