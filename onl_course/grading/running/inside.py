"""The grader's few lines in a student's kernel. They report, and know no right answer."""

import io
import json
import os
import sys
import warnings
from contextlib import suppress
from typing import Any

from IPython.core.getipython import get_ipython

from ..answers import key
from ..answers.program import described
from .messages import MOST_MEMORY, MOST_OUTPUT, OUT_OF_MEMORY, REPORT, TOO_MUCH_OUTPUT

_shell: Any = get_ipython()
_publish = _shell.display_pub.publish
_dumps = json.dumps


class _Flooded(BaseException):
    pass


class _Sink(io.TextIOBase):
    """Counts what is printed or displayed, and throws it away."""

    encoding = "utf-8"
    size = 0

    def write(self, text: str) -> int:
        self.size += len(text)
        if self.size > MOST_OUTPUT:
            raise _Flooded
        return len(text)

    def display(self, data: Any, *_: Any, **__: Any) -> None:
        self.write(f"{data.get('text/plain', ''):100}")


def _ignore(*_: Any, **__: Any) -> None:
    pass


def _leave(*_: Any) -> None:
    raise SystemExit


_sink = _Sink()
_shell.display_pub.publish = _sink.display
_shell.display_pub.clear_output = _ignore
# A student's "!pip install" must not change the instructor's Python.
_shell.system = _ignore
for _magic in ("pip", "conda", "mamba", "uv", "matplotlib", "load_ext"):
    _shell.register_magic_function(_ignore, magic_name=_magic)
_shell.user_ns.update(exit=_leave, quit=_leave)
warnings.simplefilter("ignore")


def limit_memory() -> None:
    """Linux can refuse a huge allocation at once. Elsewhere the grader sees it being filled."""
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # a lower limit is already in force
            resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))


def run(source: str) -> None:
    """Run one cell, and report only if it fails."""

    def execute() -> None:
        exec(compile(_shell.transform_cell(source), "the cell", "exec"), _shell.user_ns)

    if "failed" in (outcome := _attempted(execute)):
        _report(outcome)


def salvage(statements: list[str]) -> None:
    for statement in statements:
        with suppress(Exception):
            exec(statement, _shell.user_ns)


def show(name: str, rules: str) -> None:
    part = key.part_from_data(json.loads(rules))
    _report(_attempted(lambda: part.read(name, _shell.user_ns.get(name))))


def show_key() -> None:
    from ..authoring import KEY

    _report({"value": key.as_data(KEY)})


def _attempted(action: Any) -> dict[str, Any]:
    sys.stdout = sys.stderr = _sink
    _sink.size = 0
    try:
        value = action()
    except MemoryError:
        os._exit(OUT_OF_MEMORY)  # what was allocated may still be held, so start afresh
    except BaseException as error:
        outcome = {"failed": f"It raised {described(error)}"}
    else:
        outcome = {"value": value}
    flooded, _sink.size = _sink.size > MOST_OUTPUT, 0
    return {"failed": TOO_MUCH_OUTPUT} if flooded else outcome


def _report(outcome: dict[str, Any]) -> None:
    _publish({REPORT: _dumps(outcome)})
