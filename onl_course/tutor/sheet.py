"""One reading of a student's calculation: a recipe works on this sheet, beside their numbers."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core.types import norm
from .calculator import Calculator
from .rounded import Rounded, TooFewDecimals, each, lifted, radii, through, values

Rows = Mapping[int, Mapping[str, Any]]

# The terms of a formula are often rounded one by one, before they are added up.
_TERMS_ROUNDED = 3


class Mark(NamedTuple):
    iteration: int
    quantity: str
    given: Any
    expected: Any
    verdict: str  # "right", "wrong", or "unjudged" where rounding could have given anything


class Sheet:
    """Where rounding leaves a decision open, the sheet forks: `script` says which way to go."""

    def __init__(
        self,
        calculator: Calculator,
        rows: Rows,
        decimals: int,
        script: Sequence[bool] = (),
        mistake: tuple[str, range] = ("", range(0)),
    ) -> None:
        self._calculator, self._rows, self._script, self._mistake = (
            calculator,
            rows,
            script,
            mistake,
        )
        self._decimals, self.half_unit = decimals, 10.0**-decimals / 2
        self._signs: dict[str, float] = {}
        self.iteration = 0
        self.forks = 0
        self.closest_call = np.inf  # the least margin of a comparison, over its rounding
        self.marks: list[Mark] = []
        self.worked: dict[int, dict[str, Any]] = {}

    # Deciding

    def fork(self) -> bool:
        """False on the likelier path, and True on the other."""
        self.forks += 1
        return self.forks <= len(self._script) and self._script[self.forks - 1]

    def less(self, a: Any, b: Any) -> bool:
        a, b = lifted(a), lifted(b)
        if not np.isfinite([a.value, b.value]).all():
            return bool(a.value < b.value)
        gap = b - a
        noise = 1e-12 * max(abs(a.value), abs(b.value))
        if gap.radius:
            self.closest_call = min(self.closest_call, abs(gap.value) / gap.radius)
        is_open = 0 < gap.radius >= abs(gap.value) - noise
        return bool(gap.value > noise) != (is_open and self.fork())

    def at_most(self, a: Any, b: Any) -> bool:
        return not self.less(b, a)

    def makes(self, mistake: str) -> bool:
        return self._mistake[0] == mistake and self.iteration in self._mistake[1]

    # Calculating

    def round(self, numbers: Any, times: float = 1) -> Any:
        def rounded(number: Rounded) -> Rounded:
            fits = abs(number.value - round(number.value, self._decimals)) <= 1e-13 * (
                1 + abs(number.value)
            )
            exact = not number.errors and (fits or not np.isfinite(number.value))
            return number if exact else number.widened(times * self.half_unit)

        return each(rounded, numbers)

    def f(self, x: Any) -> Any:
        return self._evaluated(0, x)

    def gradient(self, x: Any) -> Any:
        return self._evaluated(1, x)

    def hessian(self, x: Any) -> Any:
        return self._evaluated(2, x)

    def length(self, v: Any) -> Any:
        """The squares may be rounded too, which matters when the vector is short."""
        squares = self.round(np.sum(self.round(v * v)))
        exact = through(norm, v)
        blur = v.size * self.half_unit
        return self.round(
            exact.widened(min(blur**0.5, blur / max(exact.value, 1e-300)) * bool(squares.errors))
        )

    def dot(self, u: Any, v: Any) -> Any:
        return self.round(np.sum(self.round(u * v), axis=-1))

    def plain(self, order: int) -> Callable[[Any], Any]:
        """f or a derivative, on ordinary numbers, with any mistake being replayed."""
        active = self._mistake[0] if self.iteration in self._mistake[1] else ""
        return self._calculator.function(order, active)

    def _evaluated(self, order: int, x: Any) -> Any:
        return self.round(through(self.plain(order), x), _TERMS_ROUNDED)

    # Writing down

    def given(self, name: str) -> Any:
        return self._rows.get(self.iteration, {}).get(name)

    def say(self, name: str, word: str) -> str:
        """Mark a word. Gives the one to go on with."""
        self.worked.setdefault(self.iteration, {})[name] = word
        if (given := self.given(name)) is None:
            return word
        self.marks.append(
            Mark(self.iteration, name, given, word, "right" if given == word else "wrong")
        )
        return str(word if given == word or self.fork() else given)

    def write(self, name: str, computed: Any, *others: Any, signed: bool = False) -> Any:
        """Mark a quantity, which may also be one of `others`. Gives the numbers to go on with.

        A `signed` quantity changes sign with f, so under maximize it has two right forms.
        """
        self.worked.setdefault(self.iteration, {})[name] = computed
        if (given := self.given(name)) is None:
            return computed
        free = signed and self._calculator.maximize
        usual = self._calculator.usual_sign if free else 1.0
        signs = [self._signs[name]] if name in self._signs else [usual, -usual][: 1 + free]
        for candidate in () if computed is None else (computed, *others):
            for sign in signs:
                if (verdict := self._verdict(sign * given, candidate)) != "wrong":
                    if np.abs(given).max() > radii(candidate).max() + self.half_unit:
                        self._signs[name] = sign
                    self.marks.append(
                        Mark(self.iteration, name, given, sign * values(candidate), verdict)
                    )
                    return self._adopted(sign * given, candidate)
        if computed is None or np.size(computed) != given.size:
            self.marks.append(
                Mark(
                    self.iteration,
                    name,
                    given,
                    None if computed is None else values(computed),
                    "wrong",
                )
            )
            return computed
        right = values(computed)
        sign = min(signs, key=lambda s: np.abs(s * given.ravel() - right.ravel()).max())
        self.marks.append(Mark(self.iteration, name, given, sign * right, "wrong"))
        # They may have gone on with the slip, or only have copied the number out wrongly.
        return computed if self.fork() else self._adopted(sign * given, computed)

    def value_at(self, name: str, x: Any, before: Any, known: Any) -> Any:
        """Mark f at x, which stands for the point `before`, whose value was already `known`."""
        if x is before or np.array_equal(values(x), values(before)):
            return self.write(name, known, signed=True)
        return self.write(name, self.f(x), known, signed=True)

    def _verdict(self, given: Any, computed: Any) -> str:
        right, reach = values(computed).ravel(), radii(computed).ravel()
        if given.size != right.size:
            return "wrong"
        with np.errstate(invalid="ignore"):
            allowance = np.maximum(reach, self.half_unit) * (1 + 1e-6) + 1e-12 * np.abs(right)
            if not np.all(np.isfinite(right) & (np.abs(given.ravel() - right) <= allowance)):
                return "wrong"
        return "unjudged" if reach.max() > max(1, np.abs(right).max()) else "right"

    def _adopted(self, given: Any, computed: Any) -> Any:
        """Their numbers, behind which a calculator may have held more digits."""
        adopted = np.empty(given.size, dtype=object)
        for i, (number, ours) in enumerate(
            zip(given.ravel().tolist(), np.ravel(computed), strict=True)
        ):
            ours = lifted(ours)
            is_same = not ours.errors and abs(number - ours.value) < self.half_unit / 100
            adopted[i] = ours if is_same else Rounded(number).widened(self.half_unit)
        return adopted.reshape(np.shape(computed))[()]


def require_finite(*numbers: Any) -> None:
    if not all(np.isfinite(values(number)).all() for number in numbers):
        raise TooFewDecimals
