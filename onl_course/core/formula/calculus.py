"""Symbolic derivatives of functions that are real wherever they are defined."""

from typing import Any

import sympy


def derivative(expr: sympy.Expr, variable: sympy.Symbol) -> sympy.Expr:
    """Like `expr.diff`, but |u|′ is sign(u)·u′ even where SymPy cannot prove u real."""
    if not expr.has(sympy.Abs, sympy.sign):
        return expr.diff(variable)
    real = expr.replace(sympy.Abs, _RealAbs).replace(sympy.sign, _RealSign)
    return (
        real.diff(variable)
        .replace(_RealSign, lambda u: sympy.sign(u, evaluate=False))
        .replace(_RealAbs, lambda u: sympy.Abs(u, evaluate=False))
    )


class _RealAbs(sympy.Function):  # type: ignore[misc]
    def fdiff(self, argindex: int = 1) -> Any:
        return _RealSign(self.args[0])


class _RealSign(sympy.Function):  # type: ignore[misc]
    def fdiff(self, argindex: int = 1) -> Any:
        return sympy.S.Zero
