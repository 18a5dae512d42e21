"""A widget that shows nothing, and tells when the student comes back to the desk."""

from collections.abc import Callable
from pathlib import Path

from ...views.scripted import ScriptedWidget, script


class Lookout(ScriptedWidget):
    _esm = script(Path(__file__).with_suffix(".js"))

    def __init__(self, on_return: Callable[[], None]) -> None:
        super().__init__()
        self.on_msg(lambda *_: on_return())
