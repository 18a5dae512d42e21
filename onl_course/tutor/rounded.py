"""Numbers that know how far rounding may have moved them (affine arithmetic).

Each is a value plus Σ cᵢeᵢ, where eᵢ is the unknown error of one rounding, between -1 and 1.
An error that enters twice can cancel, which plain intervals would miss.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count, product
from typing import Any

import numpy as np

_SOURCES = count()
_MOST_CORNERS = 4  # coordinates, up to which every corner of their box is tried


class TooFewDecimals(Exception):
    """Rounding could have given anything here."""


@dataclass(frozen=True, eq=False)
class Rounded:
    value: float
    errors: dict[int, float] = field(default_factory=dict)

    @property
    def radius(self) -> float:
        return sum(map(abs, self.errors.values()))

    def widened(self, by: float) -> "Rounded":
        return Rounded(self.value, {**self.errors, next(_SOURCES): by}) if by else self

    def __add__(self, other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented
        other = lifted(other)
        return combined(self.value + other.value, (1, self), (1, other))

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented
        other = lifted(other)
        linear = combined(self.value * other.value, (other.value, self), (self.value, other))
        return linear.widened(self.radius * other.radius)

    def __truediv__(self, other: Any) -> Any:
        other = lifted(other)
        size, radius = abs(other.value), other.radius
        if not radius < size:
            raise TooFewDecimals
        ratio = self.value / other.value
        linear = combined(ratio, (1 / other.value, self), (-ratio / other.value, other))
        return linear.widened(linear.radius * radius / (size - radius))

    def __neg__(self) -> "Rounded":
        return combined(-self.value, (-1, self))

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __abs__(self) -> "Rounded":
        if self.radius > abs(self.value):
            return Rounded(abs(self.value)).widened(self.radius)
        return -self if self.value < 0 else self

    __radd__, __rmul__ = __add__, __mul__


def lifted(number: Any) -> Rounded:
    return number if isinstance(number, Rounded) else Rounded(float(number))


def combined(value: float, *parts: tuple[float, Rounded]) -> Rounded:
    errors: dict[int, float] = {}
    for weight, part in parts:
        for source, size in part.errors.items() if weight else ():
            errors[source] = errors.get(source, 0) + weight * size
    return Rounded(value, errors)


def each(function: Callable[[Rounded], Any], numbers: Any) -> Any:
    """Applied to a number, or to every entry of an array."""
    return np.frompyfunc(lambda number: function(lifted(number)), 1, 1)(numbers)


def values(numbers: Any) -> Any:
    return np.asarray(each(lambda number: number.value, numbers), dtype=float)


def radii(numbers: Any) -> Any:
    return np.asarray(each(lambda number: number.radius, numbers), dtype=float)


def through(function: Callable[[Any], Any], numbers: Any) -> Any:
    """Any function of a flat array: its slopes carry the errors, and its bending adds one more."""
    inputs = [lifted(number) for number in np.ravel(numbers)]
    centre, reach = values(inputs), radii(inputs)
    middle = np.asarray(function(centre), dtype=float)
    loose = np.flatnonzero(reach)
    if not loose.size or not np.isfinite(middle).all():
        return each(lambda number: number, middle)

    def change(signs: Any) -> Any:
        shift = np.zeros(centre.size)
        shift[loose] = signs * reach[loose]
        return np.asarray(function(centre + shift), dtype=float).ravel() - middle.ravel()

    axes = np.eye(loose.size)
    ahead, behind = (np.array([change(side * axis) for axis in axes]) for side in (1, -1))
    slopes = (ahead - behind) / 2
    if loose.size <= _MOST_CORNERS:
        corners = np.array(list(product((-1, 1), repeat=loose.size)))
    else:
        corners = np.vstack([np.sign(slopes.T), -np.sign(slopes.T)])
    bends = [np.abs(change(corner) - corner @ slopes) for corner in corners]
    bend = np.max([*bends, *np.abs(ahead + behind) / 2], axis=0)
    if not math.isfinite(bend.sum()):
        raise TooFewDecimals
    found = np.empty(middle.size, dtype=object)
    for j, value in enumerate(middle.ravel().tolist()):
        parts = ((float(slopes[k, j] / reach[i]), inputs[i]) for k, i in enumerate(loose))
        found[j] = combined(value, *parts).widened(float(bend[j]))
    return found.reshape(middle.shape)[()]
