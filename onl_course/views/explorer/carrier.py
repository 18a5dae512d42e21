"""Sends all that one move changes in one message, since each costs the browser milliseconds.

A move changes the picture, and also a box, the counter and the length of the iteration slider.
"""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

import ipywidgets as widgets
import traitlets


class Carrier(widgets.Widget):
    """Its script hands each passenger its share of `cargo`."""

    cargo: Any = traitlets.Dict().tag(sync=True)
    loading: dict[str, dict[str, Any]] | None = None  # the states by widget, during a move

    def take_on(self, widget: widgets.Widget) -> None:
        """Carry for every passenger inside `widget`."""
        if isinstance(widget, Passenger):
            widget.carrier = self
        for child in getattr(widget, "children", ()):
            self.take_on(child)

    def set_state(self, sync_data: dict[str, Any]) -> None:
        with self.one_message():
            super().set_state(sync_data)

    @contextmanager
    def one_message(self) -> Iterator[None]:
        with self.hold_sync():
            self.loading = {}
            try:
                yield
            finally:
                states, self.loading = self.loading, None
                if states:
                    # Numbered, or a cargo like the last would count as no change.
                    self.cargo = {"trip": self.cargo.get("trip", 0) + 1, "states": states}


class Passenger(widgets.Widget):
    carrier: Carrier | None = None

    def set_state(self, sync_data: dict[str, Any]) -> None:
        with self.carrier.one_message() if self.carrier else nullcontext():
            super().set_state(sync_data)

    def send_state(self, key: Any = None) -> None:
        if self.carrier is None or self.carrier.loading is None:
            super().send_state(key)
        else:
            self.carrier.loading.setdefault(self.model_id, {}).update(self.get_state(key))


class Text(Passenger, widgets.Text):
    pass


class Dropdown(Passenger, widgets.Dropdown):
    pass


class Checkbox(Passenger, widgets.Checkbox):
    pass


class Label(Passenger, widgets.Label):
    pass


class Play(Passenger, widgets.Play):
    pass


class IntSlider(Passenger, widgets.IntSlider):
    pass


# The box beside these two shows the value that counts, so they can do without the kernel's echo.


class FloatSlider(Passenger, widgets.FloatSlider):
    value = traitlets.CFloat().tag(sync=True, echo_update=False)


class FloatLogSlider(Passenger, widgets.FloatLogSlider):
    value = traitlets.CFloat(1).tag(sync=True, echo_update=False)
