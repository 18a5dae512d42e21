"""Updates of a matrix H that make it satisfy the secant equation Hy = s."""

import numpy as np

from ...core.types import Matrix, Vector, norm


def bfgs(H: Matrix, s: Vector, y: Vector) -> Matrix:
    """(I - syᵀ/sᵀy) H (I - ysᵀ/sᵀy) + ssᵀ/sᵀy, multiplied out so that it costs n², not n³."""
    sy, Hy = s @ y, H @ y
    half = np.outer(s / sy, (1 + y @ Hy / sy) / 2 * s - Hy)
    return np.asarray(H + (half + half.T))


def dfp(H: Matrix, s: Vector, y: Vector) -> Matrix:
    Hy = H @ y
    return np.asarray(H - np.outer(Hy, Hy) / (y @ Hy) + np.outer(s, s) / (s @ y))


UPDATES = {"bfgs": bfgs, "dfp": dfp}


def nearly_orthogonal(u: Vector, v: Vector) -> bool:
    """Whether uᵀv is too near zero to divide by."""
    return not abs(u.dot(v)) > 1e-12 * norm(u) * norm(v)
