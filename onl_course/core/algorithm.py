"""What a method has to provide: its steps, its loop and its stopping test."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Generic, NamedTuple, TypeAlias, TypeVar

from . import notation
from .objective import Objective
from .quantity import Quantities
from .status import Halt
from .types import Point

Cell: TypeAlias = Point | tuple[float, ...] | str | None
Row: TypeAlias = dict[str, Cell]


@dataclass(frozen=True, eq=False)
class Step(ABC):
    """All that a student writes down for one iteration, and all that the next one needs.

    Every function value in a step belongs to the function minimised: -f under `maximize`.
    """

    x: Point
    fx: float

    @abstractmethod
    def row(self, sign: float) -> Row:
        """The step's line of the iteration table, with function values times `sign`."""


class Inequality(NamedTuple):
    """A test "left ≤ right", with its names, its numbers and its outcome."""

    left_name: str
    left: float
    right_name: str
    right: float
    holds: bool

    def __str__(self) -> str:
        left, right = notation.told_apart(self.left, self.right)
        if self.holds and self.left > self.right:
            left = right = notation.number(self.right)
        return f"{self.left_name} = {left} {'≤' if self.holds else '>'} {self.right_name} = {right}"


def within_tol(name: str, value: float, tol: float, tol_name: str = "tol") -> Inequality:
    # Exercises often meet tol exactly, and 5 * 0.1 * 0.1 exceeds 0.05 in floating point.
    return Inequality(name, value, tol_name, tol, value <= tol * (1 + 1e-12))


StepT = TypeVar("StepT", bound=Step)


class Algorithm(ABC, Generic[StepT]):
    """A method with its parameters fixed. It keeps no state: that lives in the steps."""

    # Under `maximize` the formula sheet's methods tabulate -f; the slides' methods tabulate f.
    tabulates_minus_f: ClassVar[bool] = True
    quantities: ClassVar[Quantities]  # all that a row of its table may hold
    seeks_optimum: ClassVar[bool] = True  # a step rule only seeks a step that is good enough

    @property
    @abstractmethod
    def title(self) -> str: ...

    @abstractmethod
    def iterate(self, f: Objective, step: StepT) -> Iterator[StepT]:
        """Yield the steps that follow `step`, for as long as the driver asks for more."""

    @abstractmethod
    def stopping_tests(self, step: StepT) -> tuple[Inequality, ...]:
        """The inequalities that end the run if all hold; none where it is too early to ask."""

    def converged(self, step: StepT) -> bool:
        tests = self.stopping_tests(step)
        for test in tests:
            if not test.holds:
                return False
        return bool(tests)

    def numbers_per_step(self, n: int) -> int:
        """Roughly how much a step holds, which decides how many are kept."""
        return n * n

    def review(self, f: Objective, first: StepT, last: StepT, ending: Halt) -> Halt:
        """The ending, or a truer account of it. May raise a Halt, as `iterate` does."""
        return ending

    def remarks(self, f: Objective, first: StepT, last: StepT) -> list[str]:
        """Sentences that the user should read before trusting the answer."""
        return []
