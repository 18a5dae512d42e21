"""Marks one notebook."""

from pathlib import Path
from typing import Any

from .answers.key import Key
from .answers.part import UNANSWERED, Verdict
from .cells import Cell
from .layout import Layout
from .outline import Exercise
from .running.validation import Validation
from .trusted_copy import trusted_copy

_MOST_WRITTEN = 20_000
_REWORDED = "The question here is not worded as the one marked. It may be from another edition."


def mark(
    cells: list[Cell],
    exercises: list[Exercise],
    answers: Key,
    released: list[Cell],
    folder: Path,
    seconds: float,
) -> list[dict[str, Any]]:
    """A record for each exercise."""
    layout, original = Layout(cells), Layout(released)
    validation = Validation(trusted_copy(layout, answers, original), folder, seconds)
    validation.run()
    records = []
    for exercise in exercises:
        if exercise.names:
            verdicts = {n: _verdict(layout, validation, exercise.number, n) for n in exercise.names}
            outcome = _summed(verdicts, exercise.points)
            if outcome["mistakes"] and layout.rewords(exercise.number, original):
                outcome["feedback"] += f"\n{_REWORDED}"
                outcome["mistakes"] = [_REWORDED]
        else:
            outcome = _for_a_person(layout.written_for(exercise.number, released))
        records.append({"exercise": exercise.number, "max_points": exercise.points, **outcome})
    return records


def _verdict(layout: Layout, validation: Validation, number: str, name: str) -> Verdict:
    failures, pieces = validation.failures, layout.pieces
    setter = layout.answer_to(number, name)
    if setter is None:
        culprits = [i for i in range(len(pieces)) if i in failures and layout.sections[i] == number]
    elif setter in failures:
        needs = pieces[setter].names.needs
        causes = [i for i in range(setter) if i in failures and pieces[i].names.sets & needs]
        culprits = [*causes, setter]
    else:
        verdict = validation.verdicts[name]
        others = [p.position for i, p in enumerate(pieces) if name in p.names.fills and i != setter]
        if verdict.score < 1 and others:
            which = (
                f"Cell {pieces[setter].position} was marked; cell {others[-1]} also sets {name}."
            )
            return verdict._replace(feedback=f"{verdict.feedback} {which}")
        return verdict
    reasons = [f"Cell {pieces[i].position} failed. {failures[i]}" for i in culprits[-3:]]
    return Verdict(0, "error", " ".join(reasons)) if reasons else UNANSWERED


def _summed(verdicts: dict[str, Verdict], points: float) -> dict[str, Any]:
    score = sum(verdict.score for verdict in verdicts.values()) / len(verdicts)
    statuses = {verdict.status for verdict in verdicts.values()}
    if score:
        status = "correct" if statuses == {"correct"} else "partial"
    else:
        status = next(word for word in ("error", "wrong", "unanswered") if word in statuses)
    if len(set(verdicts.values())) == 1 and status != "wrong":
        feedback = next(iter(verdicts.values())).feedback
    else:
        feedback = "\n".join(f"{name}: {verdict.feedback}" for name, verdict in verdicts.items())
    return {
        "points": round(score * points, 2),
        "status": status,
        "feedback": feedback.replace("Not answered yet", "Not answered"),
        "mistakes": [
            verdict.mistake or f"{name} is wrong."
            for name, verdict in verdicts.items()
            if verdict.mistake or verdict.status == "wrong"
        ],
    }


def _for_a_person(written: str) -> dict[str, Any]:
    feedback = "To be marked by a person." + " Nothing is written under it." * (not written)
    if len(written) > _MOST_WRITTEN:
        written = f"{written[:_MOST_WRITTEN]}\n[The rest is in the notebook.]"
    return {
        "points": None,
        "status": "manual",
        "feedback": feedback,
        "mistakes": [],
        "written": written,
    }
