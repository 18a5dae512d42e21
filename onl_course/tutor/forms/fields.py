"""A widget for any HTML with boxes in it. Each box is named by its `data-key`."""

import hashlib
import os
from collections.abc import Callable, Iterable, Mapping
from html import escape
from pathlib import Path
from typing import Any

import traitlets

from ...views.scripted import ScriptedWidget, script
from ..saving import Saved

_HERE = Path(__file__).parent


class Fields(ScriptedWidget):
    """`on_edit` gets the boxes that were typed in. It saves them, and then calls `follow`."""

    _esm = script(_HERE / "fields.js")
    _css = (_HERE / "forms.css").read_text(encoding="utf-8")

    markup = traitlets.Unicode().tag(sync=True)
    entries: "traitlets.Dict[str, str]" = traitlets.Dict().tag(sync=True)
    marks: "traitlets.Dict[str, str]" = traitlets.Dict().tag(sync=True)
    # The browser holds what is typed, under this name, until `heard` says that it is in the file.
    store = traitlets.Unicode().tag(sync=True)
    heard = traitlets.Unicode().tag(sync=True)
    notice = traitlets.Unicode().tag(sync=True)

    def __init__(
        self, on_edit: Callable[[dict[str, str]], None], markup: str = "", name: str = ""
    ) -> None:
        super().__init__(markup=markup)
        self._name = name  # needed only to tell apart two that follow the same section
        self._on_edit, self._is_saved = on_edit, True
        self.on_msg(self._received)

    def follow(self, saved: Saved, section: str, *, with_notice: bool = True) -> None:
        """Show what a file holds."""
        with self.hold_sync():
            self.entries, self._is_saved = saved[section], not saved.failure
            self.notice = f"{saved.notice} {saved.failure}".strip() * with_notice
            self.store = hashlib.sha256(os.fsencode(saved.path / section / self._name)).hexdigest()

    def type(self, edits: Mapping[str, str], receipt: str = "") -> None:
        with self.hold_sync():
            self._on_edit({key: str(text) for key, text in edits.items()})
            if self._is_saved:
                self.heard = receipt

    def bring_message_into_view(self) -> None:
        """That of the form which this is in."""
        self.send({})

    def _received(self, _widget: Any, message: dict[str, Any], _buffers: Any) -> None:
        self.type(message["edits"], message["receipt"])


def style_sheet() -> Fields:
    """For a widget that needs the forms' styles before it has a form."""
    return Fields(lambda _: None)


def text_box(key: str, label: str, *, placeholder: str = "", kind: str = "number") -> str:
    """`kind` is its CSS class, which sets the width."""
    return _boxed(
        f'<input type="text" {_named(key, label)} placeholder="{escape(placeholder)}" '
        'autocomplete="off" autocapitalize="off" spellcheck="false">',
        kind,
    )


def menu(key: str, label: str, groups: Mapping[str, Iterable[tuple[str, str]]]) -> str:
    """Each option is a value and its name. A group with no heading stands at the top level."""
    parts = []
    for heading, options in groups.items():
        listed = "".join(f'<option value="{escape(v)}">{escape(n)}</option>' for v, n in options)
        parts.append(
            f'<optgroup label="{escape(heading)}">{listed}</optgroup>' if heading else listed
        )
    return _boxed(f"<select {_named(key, label)}>{''.join(parts)}</select>", "word")


def _named(key: str, label: str) -> str:
    return f'data-key="{escape(key)}" aria-label="{escape(label)}"'


def _boxed(control: str, kind: str) -> str:
    return f'<span class="onl-box onl-{kind}">{control}<span class="onl-sign"></span></span>'
