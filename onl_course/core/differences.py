"""Derivatives by central differences, for functions that come without their own."""

import math
from collections.abc import Callable

import numpy as np

from .types import EPSILON, Matrix, Vector

Scalar = Callable[[Vector], float]

# Steps that balance truncation against round-off, in double and in single precision: about
# ε^(1/3) and ε^(1/4). Powers of two are avoided, as they give values that look like singles.
_FIRST_ORDER_STEPS = (6e-6, 5e-3)
_SECOND_ORDER_STEPS = (1.2e-4, 2e-2)
_MOST_AXES_CHECKED = 50


def gradient(f: Scalar, x: Vector) -> Vector:
    return np.array([_partial(f, x, axis) for axis in range(x.size)])


def hessian(f: Scalar, x: Vector) -> Matrix:
    fx = f(x)
    probes = [_probe(f, x, axis, _SECOND_ORDER_STEPS) for axis in range(x.size)]
    steps = np.diag([h for h, _, _ in probes])
    matrix = np.diag([(ahead - 2 * fx + behind) / (h * h) for h, ahead, behind in probes])
    for i, u in enumerate(steps):
        for j, v in enumerate(steps[:i]):
            twist = f(x + u + v) - f(x + u - v) - f(x - u + v) + f(x - u - v)
            matrix[i, j] = matrix[j, i] = twist / (4 * u[i] * v[j])
    # An entry made of round-off alone is a zero, and a singular Hessian should look singular.
    lengths = steps.diagonal()
    return np.where(np.abs(matrix) <= 4 * EPSILON * abs(fx) / np.outer(lengths, lengths), 0, matrix)


def hessian_from_gradient(grad: Callable[[Vector], Vector], x: Vector) -> Matrix:
    steps = np.diag(_FIRST_ORDER_STEPS[0] * np.maximum(1, np.abs(x)))
    rows = np.array([(grad(x + u) - grad(x - u)) / (2 * u[i]) for i, u in enumerate(steps)])
    return np.asarray((rows + rows.T) / 2)


def contradicts(f: Scalar, x: Vector, fx: float, claimed: Vector) -> bool:
    """Whether f's slopes rule out that `claimed` is its gradient."""
    if x.size <= _MOST_AXES_CHECKED:
        directions = np.eye(x.size)
    else:
        directions = np.array([np.sign(claimed), np.ones(x.size), np.sin(np.arange(x.size))])

    def disagrees(step: Vector) -> bool:
        # The true slope lies near the two one-sided ones, whatever the curvature, kinks included.
        ahead, behind = f(x + step) - fx, fx - f(x - step)
        central = (ahead + behind) / 2
        slack = abs(ahead - behind) + 0.01 * abs(central) + 1e-11 * max(1, abs(fx))
        return bool(abs(claimed @ step - central) > slack)

    scaled = directions * np.maximum(1, np.abs(x))
    # Noise may upset one step length, but seldom two.
    return any(disagrees(1e-4 * d) and disagrees(1e-3 * d) for d in scaled)


def _partial(f: Scalar, x: Vector, axis: int) -> float:
    h, ahead, behind = _probe(f, x, axis, _FIRST_ORDER_STEPS)
    if math.isfinite(ahead) and math.isfinite(behind):
        return (ahead - behind) / (2 * h)
    # At the edge of f's domain only one side can be used.
    return (ahead - f(x)) / h if math.isfinite(ahead) else (f(x) - behind) / h


def _probe(
    f: Scalar, x: Vector, axis: int, relative_steps: tuple[float, float]
) -> tuple[float, float, float]:
    """The step h, f(x + h) and f(x - h) along one axis."""
    for relative in relative_steps:
        shift = np.zeros(x.size)
        shift[axis] = h = relative * max(1, abs(float(x[axis])))
        ahead, behind = f(x + shift), f(x - shift)
        # Values that fit single precision betray an f too coarse for the shorter step.
        if not (_fits_single_precision(ahead) and _fits_single_precision(behind)):
            break
    return h, ahead, behind


def _fits_single_precision(value: float) -> bool:
    return math.isfinite(value) and (math.frexp(value)[0] * 2**24).is_integer()
