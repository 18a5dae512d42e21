"""Draws a panel as SVG, in layers: fast enough to follow a slider, and true to the theme."""

import math
from functools import lru_cache
from html import escape
from itertools import groupby

import numpy as np

from ...core.types import Matrix
from . import layout
from .axis import Axis
from .shapes import HEIGHT, WIDTH, Area, Line, Marker, Panel, Points, Shape, Style

LEFT, TOP, RIGHT, BOTTOM = 68, 26, 14, 42
VIEW_BOX = f"{-LEFT} {-TOP} {LEFT + WIDTH + RIGHT} {TOP + HEIGHT + BOTTOM}"

_STAR = [
    (radius * math.sin(k * math.pi / 5), -radius * math.cos(k * math.pi / 5))
    for k, radius in enumerate([1, 0.42] * 5)
]
_CROSS = [(0, -0.4), (0.55, -0.95), (0.95, -0.55), (0.4, 0), (0.95, 0.55), (0.55, 0.95)]
_CORNERS: dict[Marker, list[tuple[float, float]]] = {
    "s": [(-1, -1), (1, -1), (1, 1), (-1, 1)],
    "D": [(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)],
    "^": [(0, -1.1), (1.1, 1), (-1.1, 1)],
    "v": [(0, 1.1), (1.1, -1), (-1.1, -1)],
    "X": [*_CROSS, *((-x, -y) for x, y in _CROSS)],
    "*": _STAR,
}


def background(panel: Panel) -> str:
    """The axes and the function: all that stays still while a parameter changes."""
    return _background(panel.x, panel.y, panel.background)


def overlay(panel: Panel) -> str:
    texts = [_text(panel.title, WIDTH / 2, -13, 'class="onl-title"')]
    for label in layout.labels(panel):
        x, y = panel.pixels(label.anchor[None])[0] + label.offset
        texts.append(_text(label.text, x, y, 'class="onl-name"'))
    return _clipped_group([_shape(panel, shape) for shape in panel.shapes]) + "".join(texts)


def legend(panel: Panel) -> str:
    """HTML, so that the entries wrap to the width available."""
    return "".join(_legend_entry(type(shape).__name__, shape.style) for shape in panel.legend())


@lru_cache(maxsize=16)
def _background(x: Axis, y: Axis, shapes: tuple[Shape, ...]) -> str:
    panel = Panel("", x, y)
    across, up = x.ticks(), y.ticks()
    grid, texts = [], []
    for at, text in zip(WIDTH * x.fraction(across.positions), across.texts, strict=True):
        grid.append(f"M{at:.1f} 0V{HEIGHT + 4}")
        texts.append(_text(text, at, HEIGHT + 13))
    for at, text in zip(HEIGHT * (1 - y.fraction(up.positions)), up.texts, strict=True):
        grid.append(f"M-4 {at:.1f}H{WIDTH}")
        texts.append(_text(text, -7, at, 'class="onl-tick-y"'))
    return "".join(
        [
            f'<path class="onl-grid" d="{"".join(grid)}"/>',
            _clipped_group([_shape(panel, shape) for shape in shapes]),
            f'<rect class="onl-frame" width="{WIDTH}" height="{HEIGHT}"/>',
            *texts,
            _text(across.label, WIDTH / 2, HEIGHT + 32),
            _text(up.label, -HEIGHT / 2, 8 - LEFT, 'transform="rotate(-90)"'),
        ]
    )


def _clipped_group(elements: list[str]) -> str:
    # A nested <svg> clips its content, and needs no id that two explorers could share.
    return f'<svg width="{WIDTH}" height="{HEIGHT}">{"".join(elements)}</svg>'


def _shape(panel: Panel, shape: Shape) -> str:
    style = shape.style
    if not len(shape.xy):
        return ""
    if isinstance(shape, Area):
        outlines = (np.clip(panel.pixels(outline), -1e5, 1e5) for outline in shape.outlines)
        return _area("".join(f"{_path(outline)}Z" for outline in outlines), style)
    pixels = panel.pixels_of(shape)
    if isinstance(shape, Points):
        near = {(round(x, 1), round(y, 1)) for x, y in pixels.tolist() if abs(x) + abs(y) < 1e4}
        return "".join(_marker(x, y, style) for x, y in sorted(near))
    if isinstance(shape, Line):
        return _stroke(_path(layout.clipped(pixels)), style)
    return _arrow(pixels, style)


@lru_cache(maxsize=256)
def _legend_entry(kind: str, style: Style) -> str:
    swatch = f'<svg viewBox="-12 -8 24 16">{_swatch(kind, style)}</svg>'
    return f"<span>{swatch}{escape(style.label or '')}</span>"


def _swatch(kind: str, style: Style) -> str:
    if kind == "Points":
        return _marker(0, 0, style)
    if kind == "Area":
        return _area("M-10 -6H10V6H-10Z", style, least_opacity=0.25)
    if kind == "Arrow":
        return _arrow(np.array([[-11.0, 0], [11, 0]]), style)
    return _stroke("M-11 0H11", style)


def _path(pixels: Matrix) -> str:
    """The pen is lifted at a point that is not finite. One template for all is the fastest way."""
    finite = np.isfinite(pixels).all(axis=1)
    template = "".join(
        "M%.1f %.1f" + "L%.1f %.1f" * (len(list(points)) - 1)
        for is_drawn, points in groupby(np.ravel(finite).tolist())
        if is_drawn
    )
    return template % tuple(pixels[finite].ravel().tolist())


def _stroke(path: str, style: Style) -> str:
    dashes = ' stroke-dasharray="6 4"' if style.dashed else ""
    return (
        f'<path d="{path}" fill="none" stroke="{style.colour}" stroke-width="{style.width}" '
        f'stroke-linejoin="round" stroke-opacity="{style.opacity}"{dashes}/>'
    )


def _area(path: str, style: Style, least_opacity: float = 0) -> str:
    opacity = max(style.opacity, least_opacity)
    return (
        f'<path d="{path}" fill="{style.colour}" fill-opacity="{opacity}" '
        f'stroke="{style.colour}" stroke-width="{style.width}" stroke-opacity="0.6"/>'
    )


def _marker(x: float, y: float, style: Style) -> str:
    radius = style.size / 2
    paint = (
        f'fill="none" stroke="{style.colour}" stroke-width="1.5"'
        if style.hollow
        else f'fill="{style.colour}" class="onl-mark"'
    )
    if style.marker == "o":
        return f'<circle cx="{x}" cy="{y}" r="{radius}" {paint}/>'
    corners = (f"{x + radius * u:.1f} {y + radius * v:.1f}" for u, v in _CORNERS[style.marker])
    return f'<path d="M{"L".join(corners)}Z" {paint}/>'


def _arrow(pixels: Matrix, style: Style) -> str:
    tail, head = pixels
    length = math.hypot(*(head - tail))
    if not 1 < length < 1e4:
        return _stroke(_path(layout.clipped(pixels)), style)
    back = (tail - head) / length * min(10, length)
    side = 0.4 * np.array([-back[1], back[0]])
    tip = _path(np.array([head, head + back + side, head + back - side]))
    return _stroke(_path(np.array([tail, head + back])), style) + (
        f'<path d="{tip}Z" fill="{style.colour}"/>'
    )


def _text(text: str, x: float, y: float, attributes: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escape(text)}</text>'
