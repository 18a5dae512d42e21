"""Answers that are the rows of a method, worked by hand."""

from dataclasses import dataclass
from typing import Any

from ...core.errors import InputError
from .part import CORRECT, Part, Verdict, wrong


@dataclass(frozen=True, kw_only=True)
class Calculation(Part):
    method: str
    f: str
    start: Any
    options: dict[str, Any]
    iterations: int
    ask: list[str]

    def blank(self, name: str) -> str:
        row = ", ".join(f'"{quantity}": ...' for quantity in self.ask)
        lines = [f"    {{{row}}},  # iteration {k}" for k in range(1, self.iterations + 1)]
        return "\n".join([f"{name} = [", *lines, "]"])

    def compare(self, given: Any, expected: Any) -> Verdict:
        """Each entry asked for has an equal share, and a slip that is carried on costs once."""
        try:
            feedback = self._checked(given)
        except InputError as error:
            return wrong(str(error))
        asked = [(k, name) for k in range(1, self.iterations + 1) for name in self.ask]
        verdicts = {(mark.iteration, mark.quantity): mark.verdict for mark in feedback._marks}
        right = sum(verdicts.get(entry) == "right" for entry in asked)
        if right == len(asked) and feedback.correct:
            return CORRECT
        if slip := feedback.first_error:
            # A slip in working that was not asked for costs as much as any other.
            right = min(right, len(asked) - 1)
            where = f"The first error is {slip.quantity} in iteration {slip.iteration}."
            how = feedback.mistake or feedback.hint().partition(": ")[2]
            words, mistake = f"{where} {how}", feedback.mistake or where
        elif missing := [entry for entry in asked if entry not in verdicts]:
            words, mistake = "Right so far. Next is {1} in iteration {0}.".format(*missing[0]), ""
        else:
            words = mistake = f"Too few decimals to judge. Keep {self.decimals}."
        return Verdict(right / len(asked), "partial" if right else "wrong", words, mistake)

    def _checked(self, given: Any) -> Any:
        from ...methods.catalogue import METHODS
        from ...tutor.check import check
        from ...tutor.reading import recipe_for
        from ...tutor.typed_rows import places, read_rows

        run = METHODS[self.method](self.f, self.start, max_iter=self.iterations, **self.options)
        listed = given if isinstance(given, list) else [given]
        rows = [_as_row(row) for row in listed]
        shown = places(read_rows(rows, recipe_for(run)))
        return check(run, rows, decimals=min(self.decimals, shown))


def _as_row(row: Any) -> Any:
    if not (isinstance(row, dict) and "pairs" in row):
        return {} if row is None else row
    return {str(name): entry for name, entry in row["pairs"]}
