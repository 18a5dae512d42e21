"""The notebook that is really run: the student's code, and the grader's own cells between it."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from .answers import key
from .layout import Layout
from .running.messages import call_inside

_ONLY_A_CHECK = re.compile(r"\s*check\([^()]*\)\s*")


class Run(NamedTuple):
    """Runs one piece of the student's notebook, or a set-up cell that it lacks."""

    piece: int | None
    code: str

    @property
    def source(self) -> str:
        return call_inside("run", self.code)


class Probe(NamedTuple):
    """Outputs one answer, for nbval to compare with `expected`."""

    name: str
    piece: int  # that set the answer
    rules: dict[str, Any]
    expected: Any

    @property
    def source(self) -> str:
        return call_inside("show", self.name, json.dumps(self.rules))


def trusted_copy(layout: Layout, answers: key.Key, released: Layout) -> list[Run | Probe]:
    probes: dict[int, list[Probe]] = {}
    for number, entry in answers.items():
        for name, (part, expected) in entry.parts.items():
            if (start := layout.answer_to(number, name)) is not None:
                probe = Probe(name, start, key.part_as_data(part), expected)
                probes.setdefault(layout.finished_at(start, number, name), []).append(probe)
    numbers = [p.name for ps in probes.values() for p in ps if isinstance(p.expected, float)]
    order = _Order(layout, released, numbers)
    steps: list[Run | Probe] = []
    for i, piece in enumerate(layout.pieces):
        if piece.cell.kind == "code" and not _ONLY_A_CHECK.fullmatch(piece.cell.source):
            steps += order.with_what_it_needs(i)
        steps += probes.get(i, [])
    return steps


class _Order:
    """Students run cells out of order. One that defines a name is run before its first use."""

    def __init__(self, layout: Layout, released: Layout, numbers: list[str]) -> None:
        self._runs = [
            Run(i, _with_decimal_points(piece.cell.source, numbers))
            for i, piece in enumerate(layout.pieces)
        ]
        self._names = [piece.names for piece in layout.pieces]
        for piece in released.pieces:
            if piece.cell.kind == "code":
                self._runs.append(Run(None, piece.cell.source))
                self._names.append(piece.names)
        self._defined: set[str] = set()

    def with_what_it_needs(self, i: int) -> Iterator[Run]:
        self._defined |= self._names[i].sets
        for name in sorted(self._names[i].needs):
            setters = (j for j, names in enumerate(self._names) if name in names.fills)
            if name not in self._defined and (j := next(setters, None)) is not None:
                yield from self.with_what_it_needs(j)
        yield self._runs[i]


def _with_decimal_points(source: str, numbers: list[str]) -> str:
    """Where one number is asked for, x = -0,05 can only mean one thing."""
    if not numbers:
        return source
    assignment = rf"^((?:{'|'.join(numbers)}) *= *-?\d+),(\d+ *(?:#.*)?)$"
    return re.sub(assignment, r"\1.\2", source, flags=re.M)
