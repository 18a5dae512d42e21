"""The widget for each kind of control, and the value that it stands for."""

import math
from typing import Any

import ipywidgets as widgets
import numpy as np

from ...core import arguments, notation
from ...core.function import as_formula
from ..controls import Control, FormulaBox, PointBox, Slider, Toggle


def make_widget(control: Control, value: Any) -> widgets.Widget:
    match control:
        case Slider():
            return _slider(control, arguments.real(control.name, value))
        case Toggle():
            layout = {"width": "auto", "margin": "2px 12px"}
            return widgets.Checkbox(
                bool(value), description=control.label, indent=False, layout=layout
            )
        case FormulaBox():
            formula = as_formula(value)
            text = "" if formula is None else value if isinstance(value, str) else formula.text
            hint = "a Python function; or type a formula" if formula is None else "a formula"
            return _text(text.strip(), "f =", hint, "3 1 300px")
        case PointBox():
            return _text(point_text(value), control.label, control.placeholder, "1 1 140px")


def read(control: Control, entered: Any, original: Any) -> Any:
    """The argument that a widget's content stands for. `original` is the one first given."""
    if isinstance(control, FormulaBox) and not entered.strip() and as_formula(original) is None:
        return original
    if isinstance(control, PointBox):
        if control.placeholder and not entered.strip():
            return None
        point = arguments.vector(control.label, entered)
        # A Python function must go on getting a float, or an array, as it did at first.
        was_array = original is not None and not arguments.is_single_number(original)
        return point if point.size > 1 or was_array else float(point[0])
    # A slider's steps leave round-off: 0.30000000000000004.
    return float(f"{entered:.12g}") if isinstance(control, Slider) else entered


def point_text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    point = np.asarray(value, dtype=float)
    return notation.point(point, 10, most=point.size)


def _text(text: str, label: str, placeholder: str, flex: str) -> widgets.Text:
    # Half-typed text is nearly always wrong, so it counts on Enter or on leaving the box.
    layout = {"flex": flex, "width": "auto", "margin": "2px 12px 2px 2px"}
    return widgets.Text(
        text, description=label, placeholder=placeholder, continuous_update=False, layout=layout
    )


def _slider(control: Slider, value: float) -> widgets.Widget:
    low, high = min(control.low, value), max(control.high, value)
    shared = {
        "description": control.letter,
        "tooltip": control.hint,
        "readout_format": ".3g",
        "layout": {"flex": "1 1 220px", "width": "auto", "max_width": "460px"},
    }
    if not (control.log and value > 0):
        return widgets.FloatSlider(
            value,
            min=low,
            max=high,
            step=control.step if value or not control.log else high / 100,
            **shared,
        )
    # Whole decades around the value keep the round numbers within the slider's steps.
    first = math.floor(math.log10(low if value >= control.low else value / 10))
    last = math.ceil(math.log10(high if value <= control.high else value * 10))
    return widgets.FloatLogSlider(value, min=first, max=last, step=control.step, **shared)
