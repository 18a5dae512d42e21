"""The steps of a run, in bounded memory."""

from collections import deque

from .algorithm import Step

_MOST_STEPS = 20_000
_FEWEST_STEPS = 4
_MOST_NUMBERS = 4_000_000


class Record:
    """Keeps every step of a run of classroom size, and the two ends of a longer one."""

    def __init__(self, numbers_per_step: int) -> None:
        self._half = max(_FEWEST_STEPS, min(_MOST_STEPS, _MOST_NUMBERS // numbers_per_step)) // 2
        self._head: list[Step] = []
        self._tail: deque[Step] = deque(maxlen=self._half)
        self.count = 0

    def append(self, step: Step) -> None:
        (self._head if self.count < self._half else self._tail).append(step)
        self.count += 1

    @property
    def steps(self) -> tuple[Step, ...]:
        return (*self._head, *self._tail)

    @property
    def iterations(self) -> tuple[int, ...]:
        """The number, from 1, of each step kept."""
        first_of_tail = self.count - len(self._tail) + 1
        return (*range(1, len(self._head) + 1), *range(first_of_tail, self.count + 1))
