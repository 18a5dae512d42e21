"""Short ways to set up the lessons' figures."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ..core.function import Function
from ..core.types import FunctionLike, Matrix
from ..views.drawing import palette
from ..views.drawing.backdrops import contour_panel, curve_panel
from ..views.drawing.camera import Span
from ..views.drawing.shapes import HEIGHT, WIDTH, Panel, Shape, Style, graph

_SERIES = (
    Style(None, palette.VERMILION, marker="o", size=7),
    Style(None, palette.BLUE, marker="s", size=7),
    Style(None, palette.GREEN, marker="^", size=8),
    Style(None, palette.PURPLE, marker="D", size=6),
    Style(None, palette.ORANGE, marker="v", size=8),
    Style(None, palette.INK, marker="X", size=8),
)


def series(number: int, label: str | None) -> Style:
    """The look of one of several things compared."""
    return palette.named(_SERIES[number % len(_SERIES)], label)


def on_graph(f: FunctionLike, x: ArrayLike) -> Matrix:
    """The points (x, f(x))."""
    places = np.atleast_1d(np.asarray(x, dtype=float))
    return graph(places, Function(f, 1, scalar=True).sample(places[:, None]))


def curve(f: FunctionLike, span: Span, title: str, shapes: Sequence[Shape] = ()) -> Panel:
    return replace(curve_panel(Function(f, 1, scalar=True), span, title), shapes=shapes)


def contours(
    f: FunctionLike,
    centre: tuple[float, float],
    reach: float,
    title: str,
    shapes: Sequence[Shape] = (),
    levels: tuple[float, ...] = (),
) -> Panel:
    """Contours on equal scales, `reach` to each side of the centre."""
    (x, y), up = centre, reach * HEIGHT / WIDTH
    spans = (x - reach, x + reach), (y - up, y + up)
    panel = contour_panel(Function(f, 2, scalar=False), spans, title, levels=levels)
    return replace(panel, shapes=shapes)
