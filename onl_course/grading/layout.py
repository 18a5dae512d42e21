"""Finds a student's answers by what their cells say, since ids, tags and order get lost."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from ..core.errors import InputError
from .cells import Cell
from .names import Names, names_in
from .outline import HEADING, NUMBER, Exercise, Outline

_ANSWER_MARK = re.compile(rf"^# *Exercise +{NUMBER}", re.M | re.I)
_CHECK = re.compile(rf"""^(?:check|expect)\(\s*["']?{NUMBER}""", re.M)


class Piece(NamedTuple):
    """A cell, or one answer out of several that were merged into a cell."""

    position: int  # of the cell, from 1
    cell: Cell
    names: Names
    opens: str | None  # the exercise whose heading or answer this is
    checks: str | None


class Layout:
    def __init__(self, cells: list[Cell]) -> None:
        self.pieces = [
            _piece(position, cell._replace(source=source))
            for position, cell in enumerate(cells, start=1)
            for source in _split(cell)
        ]

    def reference_among(self, outlines: list[Outline]) -> Outline:
        """The solutions with most titles and variables in common."""
        ranked = sorted(outlines, key=self._likeness, reverse=True)
        best = self._likeness(ranked[0])
        if not best:
            raise InputError("This notebook holds none of the exercises being marked.")
        if len(ranked) > 1 and self._likeness(ranked[1]) == best:
            raise InputError(f"This notebook could be {ranked[0].name} or {ranked[1].name}.")
        return ranked[0]

    def answer_to(self, number: str, name: str) -> int | None:
        """The piece that sets the answer. Later uses of the same variable do not count."""
        setters = [i for i, piece in enumerate(self.pieces) if name in piece.names.fills]
        checked = [i for i in setters if self._is_checked(i, number)]
        marked = [i for i in setters if self.pieces[i].opens == number]
        in_place = [i for i in setters if self.sections[i] == number]
        return next((i[-1] for i in (checked, marked, in_place[:1], setters[:1]) if i), None)

    def finished_at(self, start: int, number: str, name: str) -> int:
        """The last piece that may still add to the answer begun at `start`."""
        for i in range(start, len(self.pieces) - 1):
            after = self.pieces[i + 1]
            if self.pieces[i].checks == number or after.opens or name in after.names.sets:
                return i
        return len(self.pieces) - 1

    def written_for(self, number: str, released: list[Cell]) -> str:
        """All that the student added under an exercise's heading."""
        given = {line.strip() for cell in released for line in cell.source.splitlines()}
        lines = [
            line
            for piece, section in zip(self.pieces, self.sections, strict=True)
            if section == number and not piece.checks
            for line in piece.cell.source.splitlines()
            if line.strip() not in given - {""}
        ]
        return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()

    def rewords(self, number: str, released: "Layout") -> bool:
        """Whether the exercise is here, but with a line of its question changed or missing."""
        if not any(piece.opens == number for piece in self._texts):
            return False
        here = "".join("".join(piece.cell.source for piece in self._texts).split())
        asked = "\n".join(piece.cell.source for piece in released._texts if piece.opens == number)
        return any("".join(line.split()) not in here for line in asked.splitlines())

    @property
    def _texts(self) -> list[Piece]:
        return [piece for piece in self.pieces if piece.cell.kind != "code"]

    @cached_property
    def sections(self) -> list[str | None]:
        """The exercise that each piece stands under."""
        current = None
        return [current := piece.opens or current for piece in self.pieces]

    def _is_checked(self, start: int, number: str) -> bool:
        """Whether the exercise's check cell comes before any other exercise."""
        for i, piece in enumerate(self.pieces[start:]):
            if piece.checks or (i and piece.opens not in (None, number)):
                return piece.checks == number
        return False

    def _likeness(self, outline: Outline) -> int:
        variables = {name for piece in self.pieces for name in piece.names.sets}
        text = "\n".join(piece.cell.source for piece in self.pieces if piece.opens)
        headings = {match.group("number", "title") for match in HEADING.finditer(text)}

        def signs(exercise: Exercise) -> int:
            is_headed = (exercise.number, exercise.title) in headings
            return is_headed + len(variables.intersection(exercise.names))

        is_edition = any(outline.edition in piece.cell.source for piece in self.pieces)
        return sum(map(signs, outline.exercises)) + is_edition


def _split(cell: Cell) -> Iterator[str]:
    marks = (_ANSWER_MARK if cell.kind == "code" else HEADING).finditer(cell.source)
    cuts = [mark.start() for mark in marks][1:]
    for start, end in zip([0, *cuts], [*cuts, None], strict=True):
        yield cell.source[start:end]


def _piece(position: int, cell: Cell) -> Piece:
    if cell.kind != "code":
        heading = HEADING.search(cell.source)
        return Piece(
            position, cell, Names(set(), set(), set()), heading and heading["number"], None
        )
    mark, checks = _ANSWER_MARK.search(cell.source), set(_CHECK.findall(cell.source))
    checked = checks.pop() if len(checks) == 1 else None
    return Piece(position, cell, names_in(cell.source), mark and mark["number"], checked)
