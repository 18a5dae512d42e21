"""A quadratic model, and its contours traced exactly: a grid would miss a narrow ellipse."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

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
        discriminant = np.array([-a * b, -2 * b * gu, gv**2 - 2 * b * (self.fx - level)])
        if (
            not b
            or not np.isfinite(
                discriminant / (np.abs(discriminant[discriminant != 0]).min(initial=1))
            ).all()
        ):
            return
        tips = [root.real for root in np.roots(discriminant) if not root.imag and abs(root) < reach]
        for low, high in pairwise(sorted([-reach, *tips, reach])):
            if np.polyval(discriminant, (low + high) / 2) > 0:
                u = low + (high - low) * _CROWDED_AT_THE_ENDS
                root = np.sqrt(np.abs(np.polyval(discriminant, u)))
                for side in (root, -root):
                    yield self.x + np.column_stack([u, (side - gv) / b]) @ axes.T
