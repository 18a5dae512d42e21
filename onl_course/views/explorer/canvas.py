"""The widget that shows one panel and reports clicks on it."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from ..drawing import svg
from ..drawing.shapes import Panel

_HERE = Path(__file__).parent


class Canvas(anywidget.AnyWidget):
    _esm = (_HERE / "canvas.js").read_text(encoding="utf-8")
    _css = (_HERE / "canvas.css").read_text(encoding="utf-8")

    view_box = traitlets.Unicode(svg.VIEW_BOX).tag(sync=True)
    # A trait is sent to the browser only when it changes, so the background seldom travels.
    background = traitlets.Unicode().tag(sync=True)
    overlay = traitlets.Unicode().tag(sync=True)
    legend = traitlets.Unicode().tag(sync=True)
    alt = traitlets.Unicode().tag(sync=True)
    clickable = traitlets.Bool().tag(sync=True)

    def __init__(self, on_click: Callable[[float, float], None]) -> None:
        super().__init__()
        self._on_click = on_click
        self._panel: Panel | None = None
        self.on_msg(self._clicked)

    def show(self, panel: Panel) -> None:
        layers = svg.background(panel), svg.overlay(panel), svg.legend(panel)
        self._panel = panel
        with self.hold_sync():
            self.background, self.overlay, self.legend = layers
            self.alt, self.clickable = panel.title, panel.clickable

    def _clicked(self, _widget: Any, click: dict[str, float], _buffers: Any) -> None:
        if self._panel is not None and self._panel.clickable:
            x, y = self._panel.x, self._panel.y
            self._on_click(x.round_value_at(click["across"]), y.round_value_at(click["up"]))
