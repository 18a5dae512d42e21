"""A formula with its variables in order, its derivatives and its typeset form."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import sympy

from ..errors import InputError
from ..notation import counted, default_names
from ..types import Matrix, Vector
from . import typesetting
from .calculus import derivative
from .head import Goal
from .notes import note_absent
from .numeric import Compiled, compiled, compiled_for_a_point
from .parser import variable
from .reading import natural_order, read


@dataclass(frozen=True)
class Formula:
    expr: sympy.Expr
    names: tuple[str, ...]
    text: str  # as typed, without the head
    template: str  # LaTeX with a slot for each variable
    notes: tuple[str, ...] = ()  # doubts about the reading, to be shown with every result
    goal: Goal | None = None  # if the text begins with one
    entry_zero: str = ""  # x0, if x[1] may be the second entry and not the first

    @staticmethod
    def of(f: str | sympy.Expr) -> "Formula":
        return _from_text(f) if isinstance(f, str) else _from_sympy(f)

    def for_point_of_size(self, n: int) -> "Formula":
        if not self.names:  # a constant suits a point of any size
            return replace(self, names=default_names(n))
        if self.entry_zero and len(self.names) + 1 == n:
            notes = (*self.notes, *note_absent([self.entry_zero]))
            return replace(self, names=(self.entry_zero, *self.names), notes=notes, entry_zero="")
        if len(self.names) != n:
            mismatch = (
                f"f has {counted(len(self.names), 'variable')} "
                f"({', '.join(self.names)}), but the point given has "
                f"{counted(n, 'coordinate')}. It needs one for each variable."
            )
            raise InputError("\n".join([mismatch, *self.notes]))
        return self

    @cached_property
    def variables(self) -> tuple[sympy.Symbol, ...]:
        return tuple(map(variable, self.names))

    @cached_property
    def gradient(self) -> tuple[sympy.Expr, ...]:
        return tuple(derivative(self.expr, v) for v in self.variables)

    @cached_property
    def hessian(self) -> sympy.ImmutableMatrix:
        n = len(self.names)
        lower = [
            [derivative(self.gradient[i], v) for v in self.variables[: i + 1]] for i in range(n)
        ]
        return sympy.ImmutableMatrix(n, n, lambda i, j: lower[max(i, j)][min(i, j)])

    @cached_property
    def is_quadratic(self) -> bool:
        """Whether the Hessian is the same everywhere."""
        return bool(self.expr.is_polynomial()) and all(
            derivative(entry, v).is_number for entry in self.gradient for v in self.variables
        )

    def value(self, x: Any) -> Any:
        """f at a point, or at many if each entry of x is an array."""
        with np.errstate(all="ignore"):
            return self._value(x)

    def gradient_at(self, x: Vector) -> Vector:
        with np.errstate(all="ignore"):
            return np.array([entry(x) for entry in self._gradient], dtype=float)

    def hessian_at(self, x: Vector) -> Matrix:
        with np.errstate(all="ignore"):
            return np.array([entry(x) for entry in self._hessian], dtype=float).reshape(-1, len(x))

    def along(self, x: Vector, d: Vector, highest_degree: int) -> Vector | None:
        """The coefficients of f(x + αd), lowest first, if f is a polynomial of low degree."""
        powers = [power.exp for power in self.expr.atoms(sympy.Pow) if not power.is_number]
        if not self.expr.is_polynomial() or max(powers, default=1) > highest_degree:
            return None
        alpha = sympy.Dummy()
        line = {
            v: sympy.Rational(a) + alpha * sympy.Rational(b)
            for v, a, b in zip(self.variables, x, d, strict=True)
        }
        terms = sympy.poly(self.expr.xreplace(line), alpha).all_coeffs()
        return np.array(terms[::-1], dtype=float) if len(terms) <= highest_degree + 1 else None

    def latex(self, values: Sequence[str] | None = None) -> str:
        """The right-hand side, or its value written out with the LaTeX numbers in `values`."""
        return self._filled(self.template, values)

    def latex_of(self, expr: sympy.Basic, values: Sequence[str] | None = None) -> str:
        """The same for any expression in these variables, such as a derivative."""
        return self._filled(_template(expr, self.variables), values)

    @cached_property
    def equation_latex(self) -> str:
        return f"f({', '.join(map(typesetting.name, self.names))}) = {self.latex()}"

    def __str__(self) -> str:
        return f"f({', '.join(self.names)}) = {self.text}"

    def __reduce__(self) -> tuple[Any, ...]:
        # The cached functions cannot be pickled, and are quick to make again.
        return Formula, tuple(getattr(self, field.name) for field in fields(self))

    def _filled(self, template: str, values: Sequence[str] | None) -> str:
        if values is None:
            return typesetting.fill(template, {name: typesetting.name(name) for name in self.names})
        return typesetting.substitute(template, dict(zip(self.names, values, strict=True)))

    @cached_property
    def unguarded_value(self) -> Callable[[Vector], float]:
        return compiled_for_a_point(self.expr, self.variables)

    @cached_property
    def _value(self) -> Compiled:
        return compiled(self.expr, self.variables)

    @cached_property
    def _gradient(self) -> list[Compiled]:
        return [compiled(entry, self.variables) for entry in self.gradient]

    @cached_property
    def _hessian(self) -> list[Compiled]:
        return [compiled(entry, self.variables) for entry in self.hessian]


@lru_cache(maxsize=512)  # an explorer asks again at every move, and an exam for every start
def _from_text(typed: str) -> Formula:
    term, text, names, goal, notes, entry_zero = read(typed)
    return Formula(term.expr, names, text, term.latex, notes, goal, entry_zero)


@lru_cache(maxsize=128)
def _from_sympy(expr: sympy.Expr) -> Formula:
    if isinstance(expr, sympy.Lambda):
        symbols, expr = list(expr.variables), expr.expr
        names = tuple(map(str, symbols))
    else:
        symbols = list(expr.free_symbols)
        names = natural_order(map(str, symbols))
    if len(set(names)) < len(names) or not expr.free_symbols <= set(symbols):
        raise InputError(f"f = {expr} will not do: each variable needs one name of its own.")
    expr = expr.xreplace({symbol: variable(str(symbol)) for symbol in symbols})
    # SymPy prints Euler's number as E, which here would be a variable.
    text = str(expr) if "E" in names else re.sub(r"\bE\b", "e", str(expr))
    return Formula(expr, names, text, _template(expr, map(variable, names)))


def _template(expr: sympy.Basic, variables: Iterable[sympy.Symbol]) -> str:
    slots = {symbol: typesetting.slot(symbol.name) for symbol in variables}
    return str(sympy.latex(expr, symbol_names=slots, ln_notation=True, inv_trig_style="full"))
