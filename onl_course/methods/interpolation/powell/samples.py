"""A set of sample points, with the quadratic model p that interpolates f on them."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....core.types import Matrix, Vector


@dataclass(frozen=True, eq=False)
class Samples(ABC):
    """It never changes: an update makes a new one. A step d always starts at the best point."""

    base: Vector
    offsets: Matrix  # from the base to each point, which keeps round-off small
    values: Vector
    best: int
    gradient: Vector  # of p, at the best point

    @property
    def points(self) -> Matrix:
        return self.base + self.offsets

    @cached_property
    def distances(self) -> Vector:
        """From the best point to each."""
        return self.distances_from(self.offsets[self.best])

    def distances_from(self, offset: Vector) -> Vector:
        edges = self.offsets - offset
        return np.asarray(np.sqrt(np.einsum("ij,ij->i", edges, edges)))

    def change(self, d: Vector) -> float:
        """p(x + d) - p(x)."""
        return float(d @ (self.gradient + self.hessian_times(d) / 2))

    def with_point(self, index: int, d: Vector, value: float) -> tuple[Matrix, Vector, int]:
        """The offsets, values and best index, once x + d has taken the place of a point."""
        offsets, values = self.offsets.copy(), self.values.copy()
        offsets[index], values[index] = self.offsets[self.best] + d, value
        return offsets, values, index if value < self.values[self.best] else self.best

    @abstractmethod
    def hessian_times(self, d: Vector) -> Vector: ...

    @property
    @abstractmethod
    def hessian(self) -> Matrix: ...

    @abstractmethod
    def lagrange_values(self, d: Vector) -> Vector:
        """Each ℓⱼ(x + d)."""


def usable(value: float, others: Vector) -> float:
    """A polynomial cannot pass through infinity, so such a point gets a merely bad value."""
    if value < 1e100:
        return value
    finite = others[others < math.inf]
    if value < math.inf and value <= 1e10 * finite.min():
        return value
    moderate = finite[finite <= max(1e100, 1e10 * finite.min())]
    return float(moderate.max() + (np.ptp(moderate) or max(1, abs(moderate.max()))))
