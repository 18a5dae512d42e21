"""What a picture is made of. Coordinates are the problem's own, one point per row."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ...core.types import Matrix, Vector
from .axis import Axis

# The plotting area in pixels. Its proportions are the same wherever it is drawn.
WIDTH, HEIGHT = 380, 285

Marker: TypeAlias = Literal["o", "s", "D", "^", "v", "X", "*"]


@dataclass(frozen=True)
class Style:
    """`label` is the legend's entry; shapes with the same label share one."""

    label: str | None
    colour: str
    marker: Marker = "o"
    size: float = 9
    hollow: bool = False
    width: float = 2
    dashed: bool = False
    opacity: float = 1


class Shape:
    xy: Matrix
    style: Style


class Points(Shape):
    def __init__(self, xy: ArrayLike, style: Style, names: Sequence[str] = ()) -> None:
        self.xy, self.style, self.names = _rows(xy), style, names


class Line(Shape):
    """A line through the points. A point that is not finite breaks it."""

    def __init__(self, xy: ArrayLike, style: Style) -> None:
        self.xy, self.style = _rows(xy), style


class Arrow(Shape):
    def __init__(self, tail: ArrayLike, head: ArrayLike, style: Style, name: str = "") -> None:
        self.xy, self.style, self.name = np.concatenate([_rows(tail), _rows(head)]), style, name


class Area(Shape):
    """The inside of closed outlines. An outline that runs the other way round is a hole."""

    def __init__(self, outlines: Sequence[ArrayLike], style: Style) -> None:
        self.outlines, self.style = [_rows(outline) for outline in outlines], style
        self.xy = np.concatenate([_rows([]), *self.outlines])


class Handles(NamedTuple):
    """The points that an explorer lets the hand move. On a graph they move only `sideways`."""

    xy: ArrayLike
    hint: str
    sideways: bool = False


@dataclass(frozen=True)
class Panel:
    """One pair of axes. The explorer redraws `background` only when it is a new object."""

    title: str
    x: Axis
    y: Axis
    background: tuple[Shape, ...] = ()
    shapes: Sequence[Shape] = ()
    handles: Handles | None = None

    def pixels(self, xy: Matrix) -> Matrix:
        """Positions from the top left of the plotting area."""
        with np.errstate(all="ignore"):
            if self._linear_map is not None:
                corner, scale = self._linear_map
                return np.asarray((xy - corner) * scale)
            across, up = self.x.fraction(xy[:, 0]), self.y.fraction(xy[:, 1])
            return np.column_stack([WIDTH * across, HEIGHT * (1 - up)])

    def pixels_of(self, shape: Shape) -> Matrix:
        """Remembered, since the drawing, the names and the legend all ask."""
        if shape not in self._placed:
            self._placed[shape] = self.pixels(shape.xy)
        return self._placed[shape]

    @cached_property
    def _placed(self) -> dict[Shape, Matrix]:
        """All the shapes in one go, since most have so few points that the call is the cost."""
        pixels = self.pixels(np.concatenate([_rows([]), *(shape.xy for shape in self.shapes)]))
        ends = accumulate(len(shape.xy) for shape in self.shapes)
        return {s: pixels[end - len(s.xy) : end] for s, end in zip(self.shapes, ends, strict=True)}

    @cached_property
    def _linear_map(self) -> tuple[Vector, Vector] | None:
        x, y = self.x, self.y
        if "log" in (x.scale, y.scale):
            return None
        spans = np.array([x.high - x.low, y.low - y.high])
        return np.array([x.low, y.high]), np.array([WIDTH, HEIGHT]) / spans

    def handle_places(self) -> Matrix:
        """Each handle's shares across and up. One that is out of sight waits at the edge."""
        if self.handles is None:
            return _rows([])
        xy = _rows(self.handles.xy)
        shares = np.column_stack([self.x.fraction(xy[:, 0]), self.y.fraction(xy[:, 1])])
        return np.asarray(np.fmin(np.fmax(shares, 0), 1))  # and NaN becomes 0

    def legend(self) -> list[Shape]:
        """The first shape of each label, leaving out those with nothing to show."""
        entries: dict[str, Shape] = {}
        for shape in (*self.background, *self.shapes):
            label = shape.style.label
            if label and label not in entries and self._may_show(shape):
                entries[label] = shape
        return list(entries.values())

    def _may_show(self, shape: Shape) -> bool:
        if not isinstance(shape, Points):
            return any(math.isfinite(x) and math.isfinite(y) for x, y in shape.xy)
        pixels = self.pixels_of(shape).tolist()
        return any(-5 <= x <= WIDTH + 5 and -5 <= y <= HEIGHT + 5 for x, y in pixels)


def graph(x: ArrayLike, y: ArrayLike) -> Matrix:
    """Points from their two coordinates, either of which may be a single number."""
    return np.column_stack(np.broadcast_arrays(np.atleast_1d(x), y)).astype(float)


def broken_line(pieces: Iterable[Any], style: Style) -> Line:
    """Several separate lines, as one shape."""
    gap = _rows([np.nan, np.nan])
    return Line(
        np.concatenate([gap, *(part for piece in pieces for part in (_rows(piece), gap))]), style
    )


def band(y: Axis, spans: Sequence[tuple[float, float]], style: Style) -> Area:
    """Strips of the panel's full height."""
    return Area([[(a, y.low), (b, y.low), (b, y.high), (a, y.high)] for a, b in spans], style)


def _rows(xy: ArrayLike) -> Matrix:
    return np.asarray(xy, dtype=float).reshape(-1, 2)
