"""What the benchmarks share. Import it first, so that NumPy starts with one thread."""

import os
from collections.abc import Callable
from functools import partial
from time import perf_counter
from typing import Any

for variable in (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
):
    os.environ[variable] = "1"

import numpy as np  # noqa: E402

from onl_course.problems.comparison import Comparison  # noqa: E402


def against(comparison: Comparison, name: str, peer: str) -> str:
    """The geometric mean of the ratio of evaluations, over the problems that both solve."""
    ours, theirs = comparison.evaluations[name], comparison.evaluations[peer]
    both = np.isfinite(ours) & np.isfinite(theirs)
    ratio = np.exp(np.mean(np.log(ours[both] / theirs[both])))
    solved = comparison.solved
    return (
        f"{name:26} solves {solved[name]:2} ({peer}: {solved[peer]}); "
        f"{ratio:.2f} times its evaluations on the {both.sum()} that both solve"
    )


def own_time(solve: Callable[..., object], *functions: Callable[[Any], Any]) -> tuple[float, int]:
    """The seconds that `solve(*functions)` spends outside them, and how often it calls them."""
    inside, calls = 0.0, 0

    def timed(f: Callable[[Any], Any], x: Any) -> Any:
        nonlocal inside, calls
        began = perf_counter()
        value = f(x)
        inside, calls = inside + perf_counter() - began, calls + 1
        return value

    began = perf_counter()
    solve(*(partial(timed, f) for f in functions))
    return perf_counter() - began - inside, calls
