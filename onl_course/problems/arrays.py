"""Lets one formula serve a point or an array of points, with coordinates along the last axis."""

from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = Any


def coordinates(x: Array) -> Array:
    """x₁, x₂, …, each shaped to combine with a row of data."""
    return np.moveaxis(x[..., None], -2, 0) if x.ndim > 1 else x[:, None]


def joined(*parts: Array) -> Array:
    return np.concatenate(parts, axis=-1)


def total(x: Array) -> Array:
    return np.add.reduce(x, axis=-1, keepdims=True)


def upto(m: int) -> Array:
    return np.arange(1.0, m + 1)


def padded(x: Array, before: int, after: int) -> Array:
    shape = x.shape[:-1]
    return joined(np.zeros((*shape, before)), x, np.zeros((*shape, after)))
