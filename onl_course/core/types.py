"""Type names shared by the whole library."""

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
