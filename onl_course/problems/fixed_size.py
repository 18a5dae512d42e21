"""The residuals of Moré, Garbow and Hillstrom's problems 1 to 19, whose n is fixed."""

import numpy as np
from numpy import exp

from . import measurements as data
from .arrays import Array, coordinates, joined, upto


def freudenstein_roth(x: Array, m: int) -> Array:
    x1, x2 = coordinates(x)
    return joined(x1 - 13 + ((5 - x2) * x2 - 2) * x2, x1 - 29 + ((x2 + 1) * x2 - 14) * x2)


def powell_badly_scaled(x: Array, m: int) -> Array:
    x1, x2 = coordinates(x)
    return joined(1e4 * x1 * x2 - 1, exp(-x1) + exp(-x2) - 1.0001)


def brown_badly_scaled(x: Array, m: int) -> Array:
    x1, x2 = coordinates(x)
    return joined(x1 - 1e6, x2 - 2e-6, x1 * x2 - 2)


def beale(x: Array, m: int) -> Array:
    x1, x2 = coordinates(x)
    return data.BEALE_Y - x1 * (1 - x2 ** upto(3))


def jennrich_sampson(x: Array, m: int) -> Array:
    (x1, x2), i = coordinates(x), upto(m)
    return 2 + 2 * i - exp(i * x1) - exp(i * x2)


def helical_valley(x: Array, m: int) -> Array:
    x1, x2, x3 = coordinates(x)
    turns = np.arctan2(x2, x1) / (2 * np.pi)
    theta = turns + (turns < -0.25)
    return joined(10 * (x3 - 10 * theta), 10 * (np.hypot(x1, x2) - 1), x3)


def bard(x: Array, m: int) -> Array:
    (x1, x2, x3), u = coordinates(x), upto(15)
    return data.BARD_Y - x1 - u / ((16 - u) * x2 + np.minimum(u, 16 - u) * x3)


def gaussian(x: Array, m: int) -> Array:
    (x1, x2, x3), t = coordinates(x), (8 - upto(15)) / 2
    return x1 * exp(-x2 * (t - x3) ** 2 / 2) - data.GAUSSIAN_Y


def meyer(x: Array, m: int) -> Array:
    x1, x2, x3 = coordinates(x)
    return x1 * exp(x2 / (45 + 5 * upto(16) + x3)) - data.MEYER_Y


def gulf(x: Array, m: int) -> Array:
    (x1, x2, x3), t = coordinates(x), upto(m) / 100
    y = 25 + np.abs(50 * np.log(t)) ** (2 / 3)
    return exp(-(np.abs(y - x2) ** x3) / x1) - t


def box(x: Array, m: int) -> Array:
    (x1, x2, x3), t = coordinates(x), upto(m) / 10
    return exp(-t * x1) - exp(-t * x2) - x3 * (exp(-t) - exp(-10 * t))


def wood(x: Array, m: int) -> Array:
    x1, x2, x3, x4 = coordinates(x)
    valleys = 10 * (x2 - x1**2), 1 - x1, 90**0.5 * (x4 - x3**2), 1 - x3
    return joined(*valleys, 10**0.5 * (x2 + x4 - 2), (x2 - x4) / 10**0.5)


def kowalik_osborne(x: Array, m: int) -> Array:
    (x1, x2, x3, x4), u = coordinates(x), data.KOWALIK_OSBORNE_U
    return data.KOWALIK_OSBORNE_Y - x1 * (u**2 + u * x2) / (u**2 + u * x3 + x4)


def brown_dennis(x: Array, m: int) -> Array:
    (x1, x2, x3, x4), t = coordinates(x), upto(m) / 5
    return (x1 + t * x2 - exp(t)) ** 2 + (x3 + x4 * np.sin(t) - np.cos(t)) ** 2


def osborne_1(x: Array, m: int) -> Array:
    (x1, x2, x3, x4, x5), t = coordinates(x), 10 * (upto(33) - 1)
    return data.OSBORNE1_Y - x1 - x2 * exp(-t * x4) - x3 * exp(-t * x5)


def biggs(x: Array, m: int) -> Array:
    (x1, x2, x3, x4, x5, x6), t = coordinates(x), upto(m) / 10
    y = exp(-t) - 5 * exp(-10 * t) + 3 * exp(-4 * t)
    return x3 * exp(-t * x1) - x4 * exp(-t * x2) + x6 * exp(-t * x5) - y


def osborne_2(x: Array, m: int) -> Array:
    p, t = coordinates(x), (upto(65) - 1) / 10
    bumps = sum(p[j] * exp(-((t - p[j + 7]) ** 2) * p[j + 4]) for j in (1, 2, 3))
    return data.OSBORNE2_Y - p[0] * exp(-t * p[4]) - bumps
