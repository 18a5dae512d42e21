"""The widget that shows the panels and their caption, and reports the hand's moves on them."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import traitlets

from ..drawing import svg
from ..drawing.shapes import HEIGHT, WIDTH, Panel
from ..scripted import ScriptedWidget, script
from .carrier import Carrier

_HERE = Path(__file__).parent


class Hand(NamedTuple):
    """The whole gesture so far, since the browser leaves out moves while the kernel is busy.

    A place is a pair of shares of the panel: across, and up.
    """

    gesture: int  # the same from a press until its release
    panel: int
    grabbed: Sequence[float]
    on_handle: bool
    now: Sequence[float]
    released: bool


class Canvas(Carrier, ScriptedWidget):
    """One widget for both panels and their words, so that a frame is a single message."""

    _esm = script(_HERE / "canvas.js")
    _css = (_HERE / "canvas.css").read_text(encoding="utf-8")

    view_box = traitlets.Unicode(svg.VIEW_BOX).tag(sync=True)
    plot_size: Any = traitlets.List([WIDTH, HEIGHT]).tag(sync=True)
    # A trait is sent to the browser only when it changes, so a background seldom travels.
    background_0 = traitlets.Unicode().tag(sync=True)
    background_1 = traitlets.Unicode().tag(sync=True)
    panels: Any = traitlets.List().tag(sync=True)
    caption = traitlets.Unicode().tag(sync=True)
    problem = traitlets.Unicode().tag(sync=True)
    hand: Any = traitlets.Dict().tag(sync=True, echo_update=False)

    def __init__(self, on_hand: Callable[[Hand], None]) -> None:
        super().__init__()
        self.shown: Sequence[Panel] = ()
        self.observe(lambda change: on_hand(Hand(**change["new"])), "hand")

    def show(self, panels: Sequence[Panel], caption: str) -> None:
        backgrounds = [svg.background(panel) for panel in panels]
        described = [_described(panel) for panel in panels]
        self.shown = panels
        with self.hold_sync():
            self.background_0, self.background_1 = backgrounds + [""] * (2 - len(panels))
            self.panels, self.caption = described, caption


def _described(panel: Panel) -> dict[str, Any]:
    handles = panel.handles
    return {
        "alt": panel.title,
        "overlay": svg.overlay(panel),
        "legend": svg.legend(panel),
        "handles": panel.handle_places().tolist(),
        "sideways": bool(handles and handles.sideways),
        "hint": handles.hint if handles else "",
    }
