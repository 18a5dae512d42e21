"""`onl grade`: marks a class."""

import hashlib
import json
import os
import tempfile
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

import psutil

from ..core import notation
from ..core.errors import InputError
from ..core.progress import bar
from .answers import key
from .blanking import blanked
from .cells import read_cells
from .gradebook import Gradebook, Marked
from .jobs import JobFailed, Jobs
from .layout import Layout
from .outline import Outline, read_outlines
from .reports.publishing import publish
from .running.messages import MOST_MEMORY
from .running.solving import DATA, solve
from .submissions import Submission, find


def grade(places: Sequence[Path], reference: Path, out: Path, seconds: float) -> Iterator[str]:
    """Gives lines of news."""
    outlines = read_outlines(reference)
    if out.resolve() in [place.resolve() for place in places]:
        raise InputError(f"--out {out} is a folder of submissions. Name another.")
    with tempfile.TemporaryDirectory(prefix="onl-", ignore_cleanup_errors=True) as unpacked:
        submissions = find(places, Path(unpacked))
        marker = _Marker(outlines, Gradebook(out), seconds)
        marked = marker.mark_all(submissions)
    yield from publish(marked, outlines, marker.gradebook, out)
    unmarked = sum(bool(one.refusal) for one in marked)
    yield f"Marked {notation.counted(len(marked) - unmarked, 'notebook')}." + (
        f" {marker.reused} had been marked already." * bool(marker.reused)
    )
    if unmarked:
        yield f"{notation.counted(unmarked, 'file')} could not be marked; the summary says why."
    yield f"Open {out / 'summary.html'}"


class _Marker:
    def __init__(self, outlines: list[Outline], gradebook: Gradebook, seconds: float) -> None:
        self._outlines, self.gradebook, self._seconds = outlines, gradebook, seconds
        self._jobs = Jobs()
        self._tasks: dict[str, dict[str, Any]] = {}
        self._lock = threading.Lock()
        self.reused = 0

    def mark_all(self, submissions: list[Submission]) -> list[Marked]:
        with (
            ThreadPoolExecutor(_affordable_workers()) as pool,
            bar("Marking", len(submissions), " files") as shown,
        ):
            futures = [pool.submit(self._mark, submission) for submission in submissions]
            try:
                for future in as_completed(futures):
                    future.result()
                    shown.update()
            except BaseException:
                pool.shutdown(wait=False, cancel_futures=True)
                self._jobs.cancel()
                raise
        return [future.result() for future in futures]

    def _mark(self, submission: Submission) -> Marked:
        if submission.refusal:
            return Marked(submission.name, "", "", submission.refusal)
        try:
            cells = [cell._replace(attachments=None) for cell in read_cells(submission.path)]
            with self._lock:  # reading code switches warnings off, for every thread
                outline = Layout(cells).reference_among(self._outlines)
        except InputError as error:
            return Marked(submission.name, "", "", str(error))
        data = outline.path.parent / DATA
        # Any change to the answers, the solutions or the limit means marking it again.
        files = [(p.name, p.stat().st_mtime_ns) for p in sorted(data.rglob("*"))]
        identity = [cells, outline.cells, files, self._seconds, version("onl-course")]
        digest = hashlib.sha256(json.dumps(identity).encode()).hexdigest()[:32]
        if self.gradebook.records(digest):
            self.reused += 1
        else:
            try:
                records = self._jobs.run({**self._task(outline), "cells": cells}, data)
            except JobFailed as error:
                return Marked(submission.name, "", "", f"The grader failed on this file. {error}")
            self.gradebook.save(digest, records)
        return Marked(submission.name, outline.name, digest)

    def _task(self, outline: Outline) -> dict[str, Any]:
        with self._lock:
            if outline.name not in self._tasks:
                answers = solve(outline)
                released = blanked(outline, answers, checks=True)
                self._tasks[outline.name] = {
                    "exercises": [asdict(exercise) for exercise in outline.exercises],
                    "key": key.as_data(answers),
                    "released": [cell._replace(attachments=None) for cell in released],
                    "seconds": self._seconds,
                }
            return self._tasks[outline.name]


def _affordable_workers() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return int(max(1, min(cores or 1, psutil.virtual_memory().total // (2 * MOST_MEMORY))))
