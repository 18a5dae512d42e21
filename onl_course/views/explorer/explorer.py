"""Sliders, a formula and a picture, kept in step with each other."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import escape
from typing import Any

import ipywidgets as widgets
from IPython.display import display

from ...core.errors import InputError
from ...core.table import html_note
from ..controls import Control, FormulaBox, Setup, Slider
from ..drawing import backdrops
from ..drawing.camera import Camera
from ..drawing.figure import figure
from ..unstarted import UnstartedView
from ..view import Outcome, View
from . import carrier, inputs
from .canvas import Canvas, Hand
from .drag import Drag

_MARGIN = 0.5  # room around the run, for the hand and the sliders to move it
_SIGNS = {"success": "✓", "doubt": "⚠\N{VARIATION SELECTOR-15}", "failure": "✕"}
_REFUSED = "It cannot go there, so it stays where it last could. {reason}"


class Explorer(widgets.VBox):
    """``result`` is what the method returned for the picture now showing."""

    def __init__(
        self, name: str, setup: Setup, view_of: Callable[[Any], View], window: Any
    ) -> None:
        backdrops.forget()
        self._name, self._setup, self._view_of = name, setup, view_of
        self._camera = Camera(window, _MARGIN)
        self._view = self._solved(setup.values)
        self._edited: set[Control] = set()
        self._wanted_position = sys.maxsize if self._view.opens_at_end else 1
        self._busy = False  # while the explorer itself sets its widgets
        self._drag: Drag | None = None
        self._values = setup.values
        self._listeners: list[Callable[[], None]] = []

        self._inputs = {
            c: inputs.make_widget(c, setup.opens_on.get(c, setup.values[c.name]))
            for c in setup.controls
        }
        self._hide_idle_sliders()
        self._position = carrier.IntSlider(
            description="iteration", readout=False, layout={"flex": "1 1 220px", "width": "auto"}
        )
        self._counter = carrier.Label(layout={"min_width": "7em"})
        self._play = carrier.Play(interval=900, show_repeat=False)
        self._typeset = _classed(widgets.HTMLMath(), "onl-typeset")
        self._notes = widgets.HTML()
        self._canvas = Canvas(self._touched)
        super().__init__(self._arranged())
        self.add_class("onl-explorer")
        self._canvas.take_on(self)
        self._show(self._view)

        for control, widget in self._inputs.items():
            widget.observe(lambda _, control=control: self._changed(control), "value")
        self._position.observe(self._moved, "value")
        # Linked in the browser: an echo from the kernel would arrive late and pull it back.
        self._link = widgets.jslink((self._play, "value"), (self._position, "value"))

    @property
    def result(self) -> Any:
        return self._view.subject

    def __repr__(self) -> str:
        return f"Explorer for {self._name}: run this cell to get its sliders."

    def _ipython_display_(self) -> None:
        # A widget cannot be stored, but this picture can. It shows wherever the widget does not.
        still, metadata = figure(self._canvas.shown, notes=self._view.notes)._repr_mimebundle_()
        display(still | self._repr_mimebundle_(), metadata=metadata, raw=True)

    def _arranged(self) -> list[widgets.Widget]:
        controls = list(self._inputs)
        split = next((i for i, c in enumerate(controls) if isinstance(c, Slider)), len(controls))
        problem, parameters = (
            [self._inputs[c] for c in part] for part in (controls[:split], controls[split:])
        )
        stepper = [self._play, self._position, self._counter] if self._view.iterations else []
        rows = [
            _classed(widgets.HBox(row), "onl-row") if row else None
            for row in (problem, parameters, stepper)
        ]
        typeset = self._typeset if FormulaBox() in controls else None
        parts = rows[0], typeset, self._notes, *rows[1:], self._canvas
        return [part for part in parts if part is not None]

    def _changed(self, control: Control) -> None:
        if not self._busy:
            self._drag, self._camera.locked = None, False
            self._edited.add(control)
            self._keep_order(control)
            self._hide_idle_sliders()
            self._guarded(lambda: self._recompute({}))

    def _is_idle(self, control: Control) -> bool:
        if not isinstance(control, Slider) or control.only_with is None:
            return False
        menu, options = control.only_with
        return menu in self._inputs and self._inputs[menu].value not in options

    def _hide_idle_sliders(self) -> None:
        for control, widget in self._inputs.items():
            if isinstance(control, Slider) and control.only_with:
                widget.layout.display = "none" if self._is_idle(control) else None

    def _keep_order(self, moved: Control) -> None:
        for upper in self._inputs:
            if isinstance(upper, Slider) and upper.above:
                low, high = self._inputs[upper.above], self._inputs[upper]
                if moved == upper and 0 < high.number <= low.number:
                    low.enter(max(high.number - upper.step, high.number / 2))
                elif moved == upper.above and high.number <= low.number < 1:
                    high.enter(min(low.number + upper.step, (1 + low.number) / 2))

    def _moved(self, change: Any) -> None:
        if not self._busy:
            # A slider left at the end stays there, however long the next run is.
            at_end = change["new"] == self._position.max > 1
            self._wanted_position = sys.maxsize if at_end else change["new"]
            self._show(self._view)

    def _touched(self, hand: Hand) -> None:
        if self._drag is None or self._drag.gesture != hand.gesture:
            panels = self._canvas.shown[hand.panel : hand.panel + 1]
            if not (panels and panels[0].handles):
                return  # the picture that was touched has given way to one with no handles
            self._drag = Drag(hand, self._view, panels[0])
        changes = self._drag.changes(hand)
        typed = {c: inputs.as_typed(c, changes[c.name]) for c in self._inputs if c.name in changes}
        view, self._camera.locked = self._view, not hand.released
        if hand.released and self._drag.is_at_edge(hand):
            self._camera.let_go()  # to give room for going further
        if typed:
            self._guarded(lambda: self._recompute(typed), _REFUSED)
        if hand.released and self._view is view:
            self._show(view)  # the camera is free again to take in the whole run

    def _recompute(self, typed: dict[Control, str]) -> None:
        """`typed` goes into the boxes only if the method takes it."""
        original, edited = self._setup.values, {c.name for c in (*self._edited, *typed)}
        values = original | {
            c.name: inputs.read(c, typed.get(c, widget.value), original[c.name])
            for c, widget in self._inputs.items()
            if c.name in edited and not self._is_idle(c)
        }
        if FormulaBox() in self._edited and values["f"] is not original["f"]:
            # Derivatives given for the first function do not belong to another.
            values |= {name: None for name in ("grad", "hess") if name in values}
        view = self._solved(values)
        old, new = self._view.function, view.function
        camera = self._camera
        if old is not None and new is not None and old != new and not typed:
            self._camera = Camera(None, _MARGIN)
        try:
            self._show(view)
        except Exception:
            self._camera = camera
            raise
        self._values = values
        self._edited.update(typed)
        with self._quietly():
            for control, text in typed.items():
                inputs.enter(self._inputs[control], text)
        for listener in self._listeners:
            listener()

    def _solved(self, values: dict[str, Any]) -> View:
        view = self._view_of(self._setup.compute(**values))
        if isinstance(view, UnstartedView):
            raise InputError(view.subject.message)
        return view

    def _guarded(self, action: Callable[[], None], message: str = "{reason}") -> None:
        """An error in a callback would go to a log that nobody reads, so show it here."""
        try:
            action()
        except Exception as error:
            kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
            reason = " ".join([f"{kind}{error}", *getattr(error, "__notes__", [])])
            text = escape(message.format(reason=reason))
            self._canvas.problem = f'<pre class="onl-problem">{text}</pre>'
        else:
            self._canvas.problem = ""

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        self._busy = True
        try:
            yield
        finally:
            self._busy = False

    def _show(self, view: View) -> None:
        """Everything that can fail comes first, so that a failure leaves the old picture."""
        numbers = view.iterations or (0,)
        position = min(self._wanted_position, len(numbers) - 1)
        caption = _ending(view.outcome()) + escape(view.caption(numbers[position]))
        self._canvas.show(view.frame(numbers[position], self._camera), caption)

        self._view = view
        formula = view.function and view.function.formula
        self._typeset.value = rf"\({escape(formula.equation_latex)}\)" if formula else ""
        self._notes.value = "".join(map(html_note, view.notes))
        self._notes.layout.display = None if view.notes else "none"
        self._counter.value = f"{numbers[position]} of {numbers[-1]}"
        with self._quietly():
            for widget in (self._position, self._play):
                widget.max = len(numbers) - 1
            if self._position.value != position:
                self._position.value = self._play.value = position


# What the rest of the library needs of an explorer. As functions, these are not public.


def arguments_of(explorer: Explorer) -> dict[str, Any]:
    """The arguments that gave its `result`. For a method that iterates, they are its own."""
    return dict(explorer._values)


def on_new_result(explorer: Explorer, listener: Callable[[], None]) -> None:
    """Call `listener` each time that another result has been drawn, as at every move of a drag."""
    explorer._listeners.append(listener)


def _ending(outcome: Outcome | None) -> str:
    if outcome is None:
        return ""
    headline = f"<b>{_SIGNS[outcome.kind]} {outcome.headline}</b>"
    return f'<p class="onl-ending onl-{outcome.kind}">{headline} {escape(outcome.words)}</p>'


def _classed(widget: widgets.Widget, css_class: str) -> widgets.Widget:
    widget.add_class(css_class)
    return widget
