"""One variable that an exercise asks for, with the rules by which it is marked."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, NamedTuple

from .plain import is_blank, plain


class Verdict(NamedTuple):
    score: float  # from 0 to 1
    status: str  # "correct", "partial", "wrong", "unanswered" or "error"
    feedback: str
    mistake: str = ""  # in words that are the same for all who made it


CORRECT = Verdict(1, "correct", "Correct.")
UNANSWERED = Verdict(0, "unanswered", "Not answered yet.")


@dataclass(frozen=True, kw_only=True)
class Part(ABC):
    """Its fields are plain data, and are what the check cells' file stores."""

    hint: str = ""
    decimals: int = 2

    def read(self, name: str, answer: Any, seconds: float | None = None) -> Any:
        """The answer as plain data. This alone runs in the student's kernel."""
        return plain(answer)

    def judge(self, given: Any, expected: Any) -> Verdict:
        if is_blank(given):
            return UNANSWERED
        verdict = self.compare(given, expected)
        if verdict.score < 1 and self.hint and not verdict.mistake:
            return verdict._replace(feedback=f"{verdict.feedback} Hint: {self.hint}")
        return verdict

    @abstractmethod
    def compare(self, given: Any, expected: Any) -> Verdict: ...

    def blank(self, name: str) -> str:
        """The line that the student fills in."""
        return f"{name} = ..."

    def for_check_cell(self, expected: Any) -> tuple["Part", Any]:
        """Without what only the grader is to know."""
        return self, expected


def wrong(feedback: str, mistake: str = "") -> Verdict:
    return Verdict(0, "wrong", feedback, mistake)
