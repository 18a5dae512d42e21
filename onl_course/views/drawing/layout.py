"""Geometry that both renderers need: where names go, and what is left after clipping."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.types import Matrix, Vector
from .shapes import HEIGHT, WIDTH, Arrow, Line, Panel, Points

_LETTER_WIDTH, _LINE_HEIGHT, _GAP = 7.2, 14.0, 8.0
_GAP_FROM_HANDLE = 13.0
_SIDES = np.array([(0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1)])
_SIDE_LENGTHS = np.hypot(*_SIDES.T)[:, None]
_CORNER = np.array([WIDTH, HEIGHT])
_REACH = 1e4  # pixels; renderers fail on coordinates far beyond the picture


class Label(NamedTuple):
    text: str
    anchor: Vector  # the named point, in the problem's coordinates
    offset: Vector  # from there to the text's centre, in pixels, downwards


def labels(panel: Panel) -> list[Label]:
    """Each name on the clearest side of its point. One with no room is left out."""
    named = list(_named_points(panel))
    if not named:
        return []
    shapes = (*panel.background, *panel.shapes)
    marks = np.concatenate([panel.pixels_of(s) for s in shapes if isinstance(s, Points | Arrow)])
    lines = [_traced(panel.pixels_of(s)) for s in shapes if isinstance(s, Line | Arrow)]
    spots = panel.pixels(np.array([xy for _, xy in named]))
    halves = np.array([[(_LETTER_WIDTH * len(text), _LINE_HEIGHT)] for text, _ in named]) / 2
    # By name, and then by side.
    offsets = _SIDES * (halves + (_GAP_FROM_HANDLE if panel.handles else _GAP) / _SIDE_LENGTHS)
    with np.errstate(all="ignore"):
        centres = spots[:, None] + offsets
        free = ((centres - halves >= 0) & (centres + halves <= _CORNER)).all(axis=2)
        free &= _counts_within(marks, centres, halves + 3) == 0
        inked = _counts_within(np.concatenate([np.empty((0, 2)), *lines]), centres, halves)
    placed: list[Label] = []
    taken: list[list[float]] = []
    for i, ((text, anchor), spot) in enumerate(zip(named, spots.tolist(), strict=True)):
        is_new = is_inside(spot) and all(math.dist(spot, other) >= 5 for other in taken)
        if is_new and (sides := free[i].nonzero()[0]).size:
            side = sides[inked[i, sides].argmin()]
            placed.append(Label(text, anchor, offsets[i, side]))
            taken.append(spot)
            free &= (np.abs(centres - centres[i, side]) >= halves + halves[i]).any(axis=2)
    return placed


def is_inside(pixel: Vector | list[float]) -> bool:
    return bool(0 <= pixel[0] <= WIDTH and 0 <= pixel[1] <= HEIGHT)


def clipped(pixels: Matrix) -> Matrix:
    """The same line, with its far-off ends pulled in along their own direction."""
    if not np.count_nonzero(np.abs(pixels) > _REACH):
        return pixels
    with np.errstate(all="ignore"):
        far = np.abs(pixels).max(axis=1) > _REACH
        gap = np.full(2, np.nan)
        rows = []
        for i, pixel in enumerate(pixels):
            if not far[i]:
                rows.append(pixel)
                continue
            for j in (i - 1, i + 1):
                if 0 <= j < len(pixels) and not far[j]:
                    towards = pixel - pixels[j]
                    rows.append(pixels[j] + towards * min(1, _REACH / np.abs(towards).max()))
                if j < i:
                    rows.append(gap)
        return np.array(rows)


def _named_points(panel: Panel) -> Iterator[tuple[str, Vector]]:
    # The shapes on top matter most, so they choose first.
    for shape in reversed(panel.shapes):
        if isinstance(shape, Points):
            yield from ((name, xy) for name, xy in zip(shape.names, shape.xy, strict=False) if name)
        elif isinstance(shape, Arrow) and shape.name:
            yield shape.name, shape.xy[1]


def _traced(pixels: Matrix) -> Matrix:
    """Points all along a line, however few its corners."""
    if not 1 < len(pixels) <= 100:
        return pixels
    ends = clipped(pixels)
    count = max(4, 120 // len(ends))
    share = np.arange(count)[:, None, None] / (count - 1)
    with np.errstate(all="ignore"):
        return np.asarray((1 - share) * ends[:-1] + share * ends[1:]).reshape(-1, 2)


def _counts_within(pixels: Matrix, centres: Matrix, halves: Matrix) -> NDArray[np.intp]:
    """How many of the pixels lie in the box around each centre."""
    near_across = np.abs(pixels[:, 0] - centres[..., :1]) < halves[..., :1]
    near_up = np.abs(pixels[:, 1] - centres[..., 1:]) < halves[..., 1:]
    return np.asarray((near_across & near_up).sum(axis=-1))
