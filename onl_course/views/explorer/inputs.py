"""The widget for each kind of control, and the value that it stands for."""

from typing import Any

import ipywidgets as widgets
import numpy as np

from ...core import arguments, notation
from ...core.function import as_formula
from ..controls import Choice, Control, FormulaBox, PointBox, Slider, Toggle
from . import carrier
from .parameter import Parameter


def make_widget(control: Control, value: Any) -> widgets.Widget:
    match control:
        case Slider():
            return Parameter(control, arguments.real(control.name, value))
        case Choice():
            layout = {"width": "max-content", "margin": "2px 12px 2px 2px"}
            options = [(name, option) for option, name in control.options.items()]
            return carrier.Dropdown(
                options=options, value=value, description=control.label, layout=layout
            )
        case Toggle():
            layout = {"width": "auto", "margin": "2px 12px"}
            return carrier.Checkbox(
                bool(value), description=control.label, indent=False, layout=layout
            )
        case FormulaBox():
            formula = as_formula(value)
            text = "" if formula is None else value if isinstance(value, str) else formula.text
            if not text.strip().isprintable():
                text = str(formula)  # on one line, a comment would hide the lines after it
            hint = (
                f"{getattr(value, 'name', 'a Python function')}; or type a formula"
                if formula is None
                else "a formula"
            )
            return _text(text.strip(), "f =", hint, "3 1 300px")
        case PointBox():
            return _text(point_text(value), control.label, control.placeholder, "2 1 240px")


def read(control: Control, entered: Any, original: Any) -> Any:
    """The argument that a widget's content stands for. `original` is the one first given."""
    if isinstance(control, FormulaBox) and not entered.strip() and as_formula(original) is None:
        return original
    if isinstance(control, PointBox):
        if control.placeholder and not entered.strip():
            return None
        if arguments.is_rows(entered):
            return arguments.rows(control.label, entered, "points such as (0, 0), (1, 0), (0, 1)")
        point = arguments.vector(control.label, entered)
        # A Python function must go on getting a float, or an array, as it did at first.
        was_array = original is not None and not arguments.is_single_number(original)
        return point if point.size > 1 or was_array else float(point[0])
    return arguments.real(control.name, entered) if isinstance(control, Slider) else entered


def as_typed(control: Control, value: Any) -> str:
    """What a student would type to give a slider or a box this value."""
    return f"{value:.10g}" if isinstance(control, Slider) else point_text(value)


def enter(widget: widgets.Widget, typed: str) -> None:
    if isinstance(widget, Parameter):
        widget.enter(float(typed))
    else:
        widget.value = typed


def point_text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    point = np.asarray(value, dtype=float)
    if point.ndim == 2:
        return ", ".join(f"({point_text(row).strip('()')})" for row in point)
    return notation.point(point, 10, most=point.size)


def _text(text: str, label: str, placeholder: str, flex: str) -> widgets.Text:
    # Half-typed text is nearly always wrong, so it counts on Enter or on leaving the box.
    layout = {"flex": flex, "width": "auto", "margin": "2px 12px 2px 2px"}
    return carrier.Text(
        text, description=label, placeholder=placeholder, continuous_update=False, layout=layout
    )
