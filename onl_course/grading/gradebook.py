"""The marks of each notebook, saved as soon as they are known."""

import json
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

FOLDER = ".marks"
FORMAT = 1


class Marked(NamedTuple):
    """Only this much of a submission stays in memory."""

    name: str
    reference: str  # the solutions' name; empty if the file has no marks
    digest: str
    refusal: str = ""


class Gradebook:
    def __init__(self, out: Path) -> None:
        self._folder = out / FOLDER
        self._folder.mkdir(parents=True, exist_ok=True)

    def records(self, digest: str) -> list[dict[str, Any]]:
        """Empty if this notebook has not been marked."""
        try:
            saved = json.loads((self._folder / f"{digest}.json").read_bytes())
            return list(saved["records"]) if saved["format"] == FORMAT else []
        except (OSError, ValueError, KeyError, TypeError):
            return []

    def save(self, digest: str, records: list[dict[str, Any]]) -> None:
        with tempfile.NamedTemporaryFile(
            "w", dir=self._folder, encoding="utf-8", delete=False
        ) as new:
            json.dump({"format": FORMAT, "records": records}, new)
        Path(new.name).replace(self._folder / f"{digest}.json")  # whole, or not at all
