"""The process that marks one notebook. It reads its task from standard input."""

import json
import os
import sys
import threading
from contextlib import redirect_stdout
from pathlib import Path

import psutil

from .answers import key
from .cells import Cell
from .outline import Exercise
from .running.kernel import kill_tree


def main() -> None:
    # nbformat would spend two seconds on loading this grammar of web addresses, and never use it.
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    from .marking import mark

    task = json.loads(sys.stdin.readline())
    threading.Thread(target=_end_with_the_grader, daemon=True).start()
    with redirect_stdout(sys.stderr):
        records = mark(
            [Cell(*cell) for cell in task["cells"]],
            [Exercise(**exercise) for exercise in task["exercises"]],
            key.from_data(task["key"]),
            [Cell(*cell) for cell in task["released"]],
            Path(task["folder"]),
            task["seconds"],
        )
    print(json.dumps(records), flush=True)
    os._exit(0)  # an orderly exit would only spend time unloading


def _end_with_the_grader() -> None:
    """Standard input closes when the grader stops, even if it was killed."""
    os.read(sys.stdin.fileno(), 1)
    for child in psutil.Process().children():
        kill_tree(child)
    os._exit(1)


if __name__ == "__main__":
    main()
