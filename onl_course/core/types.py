"""Vectors and matrices, and the other type names of the whole library."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import sympy

Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = NDArray[np.float64]
Point: TypeAlias = float | Vector
UserFunction: TypeAlias = Callable[[Any], Any]
FunctionLike: TypeAlias = "str | sympy.Expr | UserFunction"

EPSILON = float(np.finfo(float).eps)


def norm(v: Vector) -> float:
    """The Euclidean length. Quicker than NumPy's, and safe from overflow and underflow."""
    if v.size <= 32:
        return math.hypot(*v.tolist())
    length = math.sqrt(v @ v)
    return length if 1e-150 < length < 1e150 else math.hypot(*v.tolist())
