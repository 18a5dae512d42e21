"""The marking page: one exercise at a time, for the whole class."""

from collections import Counter
from html import escape
from pathlib import Path
from typing import Any

from ...core.errors import InputError
from ...views.scripted import ScriptedWidget, script
from ..gradebook import Gradebook
from ..reports.typesetting import typeset
from .file import synced
from .keys import digest
from .marks import Mark
from .roll import Answer, Asked, Roll
from .rows import points_in

_HERE = Path(__file__).parent
_UNSHOWN = "<p>A picture cannot be shown here. Open what was handed in.</p>"


class MarkingPage(ScriptedWidget):
    """For the grades folder that the notebook is in. It answers the browser's requests.

    Nothing of a student's is in the widget's state, so none of it is ever saved in the notebook.
    """

    _esm = script(_HERE / "page.js")
    _css = (_HERE / "page.css").read_text(encoding="utf-8")

    def __init__(self) -> None:
        self._out = Path.cwd()
        self._roll, self._gradebook = Roll.read(self._out), Gradebook(self._out)
        self._answers: dict[str, Answer] = {}  # as the browser was given them
        super().__init__()
        self.on_msg(self._received)

    def __repr__(self) -> str:
        return "Run this cell to open the marking page."

    def _received(self, _widget: Any, request: dict[str, Any], _buffers: Any) -> None:
        self.send({"id": request["id"], **self.reply(**request["asks"])})

    def reply(self, kind: str, **details: Any) -> dict[str, Any]:
        try:
            if kind == "queue":
                return self._queue(**details)
            return self._work(**details) if kind == "work" else self._save(**details)
        except (InputError, OSError) as error:
            return {"refusal": str(error)}

    def _sync(self, new: dict[Answer, Mark]) -> dict[str, Any]:
        """`onl grade` or a spreadsheet may have been at the files meanwhile."""
        self._roll = Roll.read(self._out)
        self._given, problems = synced(self._out, self._roll, new)
        self._waiting = Counter(a.asked for a in self._roll.answers if self._waits(a))
        exercises = [
            {"name": _name_of(asked), "waiting": self._waiting[asked]}
            for asked in self._roll.exercises
        ]
        return {"exercises": exercises, "problems": problems}

    def _waits(self, answer: Answer) -> bool:
        mark = self._given.get(answer.place)
        return answer.is_for_a_person if mark is None or mark.points is None else mark.is_stale

    def _queue(self, exercise: int | None) -> dict[str, Any]:
        """By default, for the first exercise that has something waiting."""
        state, exercises = self._sync({}), self._roll.exercises
        if not exercises:
            raise InputError("No notebook could be marked. See summary.html.")
        if exercise is None or exercise >= len(exercises):
            exercise = next((i for i, asked in enumerate(exercises) if self._waiting[asked]), 0)
        asked = exercises[exercise]
        return state | {
            "exercise": exercise,
            "most": asked.points,
            "question": typeset(asked.wording),
            "model": typeset(asked.model_answer),
            "answers": [self._entry(a) for a in self._roll.answers if a.asked == asked],
        }

    def _entry(self, answer: Answer) -> dict[str, Any]:
        self._answers[name := digest(repr(answer))] = answer
        mark = self._given.get(answer.place, Mark(None, ""))
        return {
            "id": name,
            "student": answer.student,
            "file": answer.submission,
            "points": "" if mark.points is None else f"{mark.points:g}",
            "comment": mark.feedback,
            "stale": mark.is_stale,
            "waits": self._waits(answer),
            "forPerson": answer.is_for_a_person,
        }

    def _work(self, answer: str) -> dict[str, Any]:
        found = self._answers[answer]
        records = self._gradebook.records(found.digest)
        record = next((r for r in records if r["exercise"] == found.asked.number), None)
        if record is None:
            raise InputError("This notebook's saved marks have gone. Run onl grade again.")
        pictures = self._gradebook.pictures(found.digest)
        own = pictures.get(found.asked.number, [])
        work = typeset(record["written"]) + _pictures(own)
        work = work or '<p class="onl-aside">Nothing is written under this exercise.</p>'
        if found.is_for_a_person and (loose := pictures.get("")):
            work += '<p class="onl-aside">Handed in, and named by no cell:</p>' + _pictures(loose)
        return {
            "work": work,
            "question": typeset(found.wording or found.asked.wording),
            "model": typeset(found.model_answer or found.asked.model_answer),
            "status": record["status"],
            "automatic": record["points"],
            "feedback": record["feedback"],
            "expected": record.get("expected", ""),
        }

    def _save(self, answer: str, points: str, comment: str) -> dict[str, Any]:
        found = self._answers[answer]
        state = self._sync({found: Mark(points_in(points, found.asked.points), comment.strip())})
        return state | {"waits": self._waits(found)}


def _name_of(asked: Asked) -> str:
    return f"{asked.chapter}: {asked.number} {asked.title}".strip()


def _pictures(addresses: list[str | None]) -> str:
    return "".join(
        f'<img src="{escape(address)}" alt="Picture {number}">' if address else _UNSHOWN
        for number, address in enumerate(addresses, start=1)
    )
