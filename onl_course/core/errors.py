"""The error for input that cannot be used."""

import reprlib

_brief = reprlib.Repr()
_brief.maxstring = _brief.maxother = 60


class InputError(ValueError):
    """An argument is wrong. The message names it, its value and what would do."""


def wrong_argument(name: str, value: object, wanted: str) -> InputError:
    return InputError(f"{name} = {brief(value)} will not do: {name} must be {wanted}.")


def brief(value: object) -> str:
    """A repr short enough for a message, however large the value."""
    return _brief.repr(value)
