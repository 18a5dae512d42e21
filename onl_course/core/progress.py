"""Lets a user watch a long run."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from . import arguments
from .objective import Objective
from .status import Halt, Status

Watcher: TypeAlias = Callable[[Any, float], object]
Progress: TypeAlias = bool | Watcher


@contextmanager
def watching(
    progress: Progress, title: str, f: Objective
) -> Iterator[Callable[[Any], None] | None]:
    """Gives the function to call with each new step, or None if nobody is watching."""
    if callable(progress):

        def call_back(step: Any) -> None:
            try:
                progress(f.function.as_given(step.x), f.sign * step.fx)
            except StopIteration:
                raise Halt(Status.INTERRUPTED, "the callback asked to stop") from None

        yield call_back
    elif arguments.flag("progress", progress):
        with bar(title, f.max_evals, " evaluations") as shown:

            def advance(step: Any) -> None:
                shown.set_postfix_str(f"f = {f.sign * step.fx:.8g}", refresh=False)
                shown.update(f.nfev - shown.n)

            yield advance
    else:
        yield None


def bar(title: str, total: int | None, unit: str, *, shown: bool = True) -> Any:
    from tqdm.auto import tqdm

    return tqdm(desc=title, total=total, unit=unit, disable=not shown)
