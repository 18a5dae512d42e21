"""Looks at a formula along rays from the answer. That is free, and is not counted in nfev."""

from collections.abc import Callable
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from ..types import EPSILON, Matrix, Vector

Values = Callable[[Matrix], Vector]  # the function minimised at each row; NaN outside its domain

_NOISE = 8 * EPSILON
# As multiples of the problem's own scale.
_RADII = 2.0 ** np.arange(-36, 10.5, 0.5)
_ROUGH = 1e-8  # changes this near to x may be mere round-off
_NEAR = 0.1
_MOST_AXES = 20
_GENTLE = 1e-3  # a slope
_CLEARLY = 100  # how many times larger one change must be, to dwarf another


class Ray(NamedTuple):
    """The changes in f from x, at each of the radii."""

    changes: Vector
    wall: int  # the index at which f first rises above f(x); past the end if it never does
    low: int  # the index of the lowest value before that
    drop: float
    largest: Vector  # the greatest size of a change, up to each radius

    @staticmethod
    def each_of(changes: Matrix) -> list["Ray"]:
        rises = changes > 0
        walls = np.where(rises.any(axis=1), rises.argmax(axis=1), len(_RADII))
        before_wall = np.arange(len(_RADII)) < np.maximum(walls, 1)[:, None]
        lows = np.where(before_wall, changes, np.inf).argmin(axis=1).tolist()
        largest = np.maximum.accumulate(np.abs(changes), axis=1)
        return [
            Ray(row, wall, low, max(0, -float(row[low])), sizes)
            for row, wall, low, sizes in zip(changes, walls.tolist(), lows, largest, strict=True)
        ]

    def is_walled(self, radius: float = np.inf) -> bool:
        return self.wall < len(_RADII) and bool(_RADII[self.wall] <= radius)

    def most(self, radius: float) -> float:
        return float(self.largest[_RADII.searchsorted(radius, "right") - 1])


def fall(values: Values, x: Vector, fx: float, direction: Vector) -> float:
    scale = max(1, np.abs(x).max())
    return max(ray.drop for ray, _ in _lines(values, x, fx, scale * direction[None]))


def is_flat(values: Values, x: Vector, fx: float, journey: Vector, *, has_kinks: bool) -> bool:
    scale = max(1, np.abs(x).max(), np.abs(journey).max())
    lines, noise = _lines(values, x, fx, scale * _directions(journey)), _NOISE * abs(fx)
    if _is_level(lines):
        return True
    # What could be gained by settling onto a valley's floor nearby is no sign of anything.
    settling = [ray.drop for ray, back in lines if ray.is_walled(_NEAR) and not _is_rim(ray, back)]
    too_near = [size for ray, _ in lines if (size := ray.most(_ROUGH)) < np.inf]
    least = _CLEARLY * max([noise, *settling, *too_near])
    for ray, back in lines:
        if ray.drop > least and _is_rim(ray, back):
            return True
        if ray.is_walled(0.5) or not back.is_walled() or back.drop:
            continue
        if ray.most(_NEAR) <= _GENTLE * _NEAR * scale:
            if ray.drop > least and ray.is_walled() and _RADII[ray.low] > 0.5:
                return True  # the minimum is still a long way off
            # Where pieces meet, a level half-line is no tail but a valley of minimisers.
            if _levels_off(ray) and max(ray.drop, 0 if has_kinks else back.most(4)) > least:
                return True
    return False


def _lines(values: Values, x: Vector, fx: float, directions: Matrix) -> list[tuple[Ray, Ray]]:
    """Both rays of each direction, each with its opposite."""
    moves = np.array([1, -1])[:, None, None, None] * directions[:, None] * _RADII[:, None]
    changes = values((x + moves).reshape(-1, x.size)).reshape(moves.shape[:3]) - fx
    changes = np.where(np.isnan(changes), np.inf, changes)
    changes[np.abs(changes) <= _NOISE * abs(fx)] = 0
    ahead, behind = map(Ray.each_of, changes)
    return [*zip(ahead, behind, strict=True), *zip(behind, ahead, strict=True)]


def _directions(journey: Vector) -> Matrix:
    n, length = journey.size, np.abs(journey).max()
    fixed = _axes_and_diagonals(n)
    return np.concatenate([fixed, journey[None] / length]) if length and n > 1 else fixed


@lru_cache(maxsize=8)
def _axes_and_diagonals(n: int) -> Matrix:
    diagonals = [(1, *signs) for signs in product((1, -1), repeat=n - 1)] if 1 < n <= 3 else []
    return np.vstack([np.eye(min(n, _MOST_AXES), n), *diagonals])


def _is_level(lines: list[tuple[Ray, Ray]]) -> bool:
    """f does not change near x, and x is not on the floor of a basin or of a valley."""
    if any(ray.most(_NEAR / 100) for ray, _ in lines):
        return False
    if any(ray.is_walled(1) and back.is_walled(1) for ray, back in lines):
        return False
    return any(not ray.is_walled() for ray, _ in lines)


def _is_rim(ray: Ray, back: Ray) -> bool:
    """There is a well on one side, and next to nothing on the other."""
    return ray.drop > 0 and ray.drop > _CLEARLY * back.most(4 * _RADII[ray.low])


def _levels_off(ray: Ray) -> bool:
    """f never rises again, and does not plunge either."""
    return not ray.is_walled() and bool(ray.changes[-1] >= 1.5 * ray.changes[-10])
