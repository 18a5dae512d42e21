"""What the evaluations of a run show by themselves. A Python function may be dear to call."""

import math
from collections.abc import Sequence
from itertools import islice, pairwise

import numpy as np

from ..types import EPSILON, Matrix, Point, Vector

Evaluations = Sequence[tuple[Point, float]]

# Near a minimiser, f - f* shrinks as a power of the distance. A tail outdoes every power.
_HIGHEST_POWER = 12
_STAGE = 0.1  # of the journey
_STAGE_GAIN = 20
_DIFFERENCES = 2e-4  # points as near as this, relatively, only served for derivatives


def is_level(latest: Evaluations, x: Vector, fx: float) -> bool:
    """f has one value all around x, and on some side the run has never seen it rise."""
    noise = 2 * EPSILON * abs(fx)
    if len(latest) < 3 or any(abs(value - fx) > noise for _, value in islice(reversed(latest), 2)):
        return False
    moves, rises = _seen_from(latest, x, fx)
    distances = np.abs(moves).max(axis=1)
    level = np.abs(rises) <= noise
    clearing = distances[~level].min(initial=np.inf)
    reach = distances[level & (distances < clearing)].max(initial=0)
    # Round-off levels the bottom of any bowl, but hardly at all where f is small.
    is_telling = abs(fx) < 1e-100 or (level.all() and abs(fx) < 1e3)
    if not reach > (1e-6 if is_telling else 1e-3) or clearing < distances.max() / 100:
        return False
    walls = moves[~level] / distances[~level, None]
    sides = np.array([walls.max(axis=0, initial=0), -walls.min(axis=0, initial=0)])
    return bool((sides < 0.1).any())


def has_faded(records: Evaluations, latest: Evaluations, x: Vector, fx: float, way: float) -> bool:
    """f's gains died away while x kept up its pace, and nothing shows f rising again beyond.

    `way` is the distance from the start to x.
    """
    if not way:
        return False
    if len(records) < 5:
        if records[-1][1] >= fx:
            return False
        records = latest  # an end of golden section's interval was the best from the start
    moves, gaps = _seen_from(records, x, fx)
    distances = np.abs(moves).max(axis=1) / way
    if (stages := _stages(distances, gaps)) is None:
        return False
    rates = [
        (distances[j] - distances[i]) / math.log(gaps[j] / gaps[i]) for i, j in pairwise(stages)
    ]
    # In such a distance the gap shrinks by a factor of e. For a power p, it is distance/p.
    late, early = rates
    between = (distances[stages[2]] - distances[stages[0]]) / 2
    if not (early - late < between / _HIGHEST_POWER and late < 10 * early):
        return False
    # A run that wanders along a valley of minimisers does not improve steadily along a line.
    headings = moves[stages] / np.linalg.norm(moves[stages], axis=1, keepdims=True)
    if (headings @ headings[0]).min() < 0.98:
        return False
    tried, rises = _seen_from(latest, x, fx)
    reaches, ahead = np.abs(tried).max(axis=1) / way, -tried @ headings[0] / way
    if (np.abs(rises[reaches > _STAGE / 10]) <= 1e-6 * gaps[stages[0]]).any():
        # f is level over a long stretch, and had been nearly so well before.
        return bool(gaps[stages[0]] < 1e-8 * gaps[0])
    if (ahead > 0).any() and (rises[ahead > 0] < 0).all():
        return True  # only the end of an interval stopped the run
    # Otherwise the run must have stopped in full stride, with no rise ahead of it.
    is_step = reaches > _DIFFERENCES * max(1, np.abs(x).max()) / way
    is_walled = (rises[ahead > late / 10] > 0).any()
    return not is_walled and bool(late / 10 < reaches[is_step].min(initial=np.inf) < 20 * late)


def _stages(distances: Vector, gaps: Vector) -> list[int] | None:
    """Three of the run's best points, each much further back and much worse than the last."""
    chosen: list[int] = []
    distance = gap = 0.0
    for _ in range(3):
        earlier = np.flatnonzero((distances >= distance + _STAGE) & (gaps > _STAGE_GAIN * gap))
        if not earlier.size or gaps[earlier[-1]] == math.inf:
            return None
        chosen.append(earlier[-1])
        distance, gap = distances[chosen[-1]], gaps[chosen[-1]]
    return chosen


def _seen_from(evaluations: Evaluations, x: Vector, fx: float) -> tuple[Matrix, Vector]:
    points, values = zip(*evaluations, strict=True)
    # In one variable the points mix numbers and arrays, which np.array would refuse.
    return np.vstack(points) - x, np.array(values) - fx


def is_exponential(latest: Evaluations, x: Vector, fx: float) -> bool:
    """Beside x, f fades to zero as a tail does: f f″ = f′², which holds for no low power."""
    if not 0 < abs(fx) < 1e-3:
        return False
    recent = islice(reversed(latest), 4 * x.size + 40 * (fx < 0))
    pairs = [
        (p, q, abs((ahead - behind) / (2 * fx)), (ahead - fx + behind - fx) / fx)
        for (p, ahead), (q, behind) in pairwise(recent)
    ]
    if not any(_is_measurable(rise) for _, _, rise, _ in pairs):
        return False
    # The relative changes in f, of first and second order, between opposite sides of x.
    slopes = [
        (rise, bend)
        for p, q, rise, bend in pairs
        if np.abs(p + q - 2 * x).max() <= 1e-6 * np.abs(p - x).max()
    ]
    measured = sorted((rise, bend / rise**2) for rise, bend in slopes if _is_measurable(rise))
    if not measured:
        return False
    if fx < 0:  # then f is concave, which it is at no minimiser
        return 0.3 < measured[-1][1] < 3
    highest = 3 if x.size == 1 else 1.1
    is_gentle = all(abs(bend) < 1e-3 for _, bend in slopes)
    return is_gentle and all(1 - 1 / _HIGHEST_POWER < ratio < highest for _, ratio in measured)


def _is_measurable(rise: float) -> bool:
    """Large enough for its square to show above round-off, and small enough to be local."""
    return 1e-7 < rise < 0.01
