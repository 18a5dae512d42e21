"""The base of every widget that has a script of its own."""

from pathlib import Path
from typing import Any
from uuid import uuid4

import anywidget
import traitlets


class ScriptedWidget(anywidget.AnyWidget):
    """Its `_esm` comes from `script`, and calls `listenEvenIfLate` in its `initialize`."""

    own_id = traitlets.Unicode().tag(sync=True)  # anywidget does not tell the script

    def __init__(self, **traits: Any) -> None:
        own_id = uuid4().hex
        super().__init__(model_id=own_id, own_id=own_id, **traits)


def script(path: Path) -> str:
    """The file's JavaScript, after that which all the widgets share."""
    parts = Path(__file__).with_suffix(".js"), path
    return "\n".join(part.read_text(encoding="utf-8") for part in parts)
