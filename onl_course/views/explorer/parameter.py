"""A slider with a box beside it, for values that lie between the slider's steps."""

import math
from typing import Any

import ipywidgets as widgets
import traitlets

from ...core import arguments
from ...core.errors import InputError
from ..controls import Slider
from . import carrier


class Parameter(widgets.HBox):
    """`value` is the text in the box, which is what counts.

    A browser moves a slider to its nearest step, and an exam's δ = 0.25 must stay 0.25.
    """

    value = traitlets.Unicode()

    def __init__(self, control: Slider, value: float) -> None:
        self._slider = _slider(control, value)
        self._box = carrier.Text(
            f"{value:.10g}",
            continuous_update=False,
            tooltip=f"Type any value of {control.letter}",
            layout={"width": "5.6em", "flex": "none", "margin": "2px 14px 2px 0"},
        )
        super().__init__(
            [self._slider, self._box], layout={"flex": "1 1 230px", "max_width": "460px"}
        )
        self.value = self._box.value
        self._following = False
        self._slider.observe(self._slid, "value")
        self._box.observe(self._typed, "value")

    @property
    def number(self) -> float:
        """NaN while the box holds no number."""
        try:
            return arguments.real("value", self.value)
        except InputError:
            return math.nan

    def enter(self, value: float) -> None:
        self._box.value = f"{value:.10g}"

    def _slid(self, change: Any) -> None:
        old, new = self._in_steps(change["old"]), self._in_steps(change["new"])
        on_a_step = abs(new - round(new)) < 1e-6
        only_snapped = on_a_step and abs(new - old) < 0.501
        if not (self._following or only_snapped):
            digits = 2 if on_a_step and isinstance(self._slider, widgets.FloatLogSlider) else 10
            rounded = float(f"{change['new']:.{digits}g}")
            self._following = True
            self.enter(rounded)
            self._following = False

    def _typed(self, change: Any) -> None:
        if change["new"] == self.value:
            return
        self.value = change["new"]
        if not (self._following or math.isnan(self.number)):  # the explorer reports a NaN
            self._following = True
            self._slider.value = self.number
            self._following = False

    def _in_steps(self, value: float) -> float:
        slider = self._slider
        position = math.log10(value) if isinstance(slider, widgets.FloatLogSlider) else value
        return float((position - slider.min) / slider.step)


def _slider(control: Slider, value: float) -> widgets.Widget:
    low, high = min(control.low, value), max(control.high, value)
    shared = {
        "description": control.letter,
        "tooltip": control.hint,
        "readout": False,
        "layout": {"flex": "1 1 auto", "width": "auto"},
    }
    if not control.log:
        return carrier.FloatSlider(value, min=low, max=high, step=control.step, **shared)
    # Whole decades around the value keep the round numbers within the slider's steps.
    value = value or control.low
    first = math.floor(math.log10(control.low if value >= control.low else value / 10))
    last = math.log10(control.high) if value <= control.high else math.ceil(math.log10(value * 10))
    return carrier.FloatLogSlider(value, min=first, max=last, step=control.step, **shared)
