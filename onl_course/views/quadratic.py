"""A quadratic model, and its contours traced exactly: a grid would miss a narrow ellipse."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..core.types import Matrix, Vector

_CROWDED_AT_THE_ENDS = (1 - np.cos(np.linspace(0, np.pi, 81))) / 2


class Quadratic(NamedTuple):
    """Given by its value and derivatives at x."""

    x: Vector
    fx: float
    gradient: Vector
    hessian: Matrix

    def __call__(self, points: Matrix) -> Vector:
        p = points - self.x
        with np.errstate(all="ignore"):
            return np.asarray(
                self.fx + p @ self.gradient + np.sum(p @ self.hessian * p, axis=1) / 2
            )

    def contour(self, level: float, reach: float) -> Iterator[Matrix]:
        """The pieces of q = level in the plane, as far as `reach` from x."""
        if not np.isfinite([level, *self.gradient, *self.hessian.ravel()]).all():
            return
        curvatures, axes = np.linalg.eigh(self.hessian)
        order = np.abs(curvatures).argsort()
        (a, b), axes = curvatures[order], axes[:, order]
        gu, gv = self.gradient @ axes
        # Along the axes, ½bv² + gv·v + (½au² + gu·u + fx - level) = 0 is a quadratic in v.
        terms = [-a * b, -2 * b * gu, gv**2 - 2 * b * (self.fx - level)]
        if not (b and all(map(math.isfinite, terms))):
            return

        def discriminant(u: Any) -> Any:
            return (terms[0] * u + terms[1]) * u + terms[2]

        tips = [root for root in _real_roots(*map(float, terms)) if abs(root) < reach]
        for low, high in pairwise(sorted([-reach, *tips, reach])):
            if discriminant((low + high) / 2) > 0:
                u = low + (high - low) * _CROWDED_AT_THE_ENDS
                root = np.sqrt(np.abs(discriminant(u)))
                for side in (root, -root):
                    yield self.x + np.array([u, (side - gv) / b]).T @ axes.T


def _real_roots(a: float, b: float, c: float) -> list[float]:
    """Of au² + bu + c, without cancellation or overflow. np.roots would slow a slider."""
    size = max(abs(a), abs(b), abs(c)) or 1
    a, b, c = a / size, b / size, c / size
    if b * b < 4 * a * c:
        return []
    q = -(b + math.copysign(math.sqrt(b * b - 4 * a * c), b)) / 2
    return [top / bottom for top, bottom in ((q, a), (c, q)) if bottom]
