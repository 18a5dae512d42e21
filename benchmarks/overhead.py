"""What recording every step costs, beside SciPy; the time to import; and long runs.

Needs scipy.
"""

import statistics
import subprocess
import sys
import tracemalloc
from collections.abc import Callable
from functools import partial
from time import perf_counter
from typing import Any

from measure import own_time

# isort: split
import numpy as np
from scipy.optimize import minimize, rosen, rosen_der

import onl_course as onl

REPEATS = 25
FIRST_RUN = """
import sys, onl_course as onl
onl.nelder_mead(lambda x: (x[0] - 1) ** 2 + x[1] ** 2, [3, 2])
assert not {"sympy", "matplotlib", "ipywidgets"} & set(sys.modules)
"""


def side_by_side(what: str, ours: Callable[[], float], theirs: Callable[[], float]) -> None:
    """The two take turns, so that a busy moment slows both."""
    pairs = [(ours(), theirs()) for _ in range(REPEATS)]
    mine, peer = (1e6 * statistics.median(times) for times in zip(*pairs, strict=True))
    print(f"{what}: {mine:,.1f} µs against {peer:,.1f} µs, ratio {mine / peer:.2f}")


def nelder_mead(n: int) -> None:
    """The same rules from the same simplex, so that both evaluate the same points."""
    x = np.resize([-1.2, 1], n)
    simplex, budget = np.vstack([x, x + np.eye(n)]), 100 * n
    options = {"initial_simplex": simplex, "maxfev": budget, "xatol": 0, "fatol": 0}

    def per_evaluation(solve: Callable[[Any], object]) -> float:
        seconds, calls = own_time(solve, rosen)
        return seconds / calls

    ours = partial(onl.nelder_mead, start=simplex, variant="lagarias", tol=0, max_evals=budget)
    theirs = partial(minimize, x0=x, method="Nelder-Mead", options=options)
    side_by_side(
        f"Nelder-Mead per evaluation, n = {n}",
        partial(per_evaluation, ours),
        partial(per_evaluation, theirs),
    )


def bfgs(n: int, line_search: str) -> None:
    x = np.resize([-1.2, 1], n)

    def per_iteration(solve: Callable[[Any, Any], Any]) -> float:
        runs: list[Any] = []
        seconds, _ = own_time(lambda f, grad: runs.append(solve(f, grad)), rosen, rosen_der)
        return float(seconds / runs[0].nit)

    def ours(f: Any, grad: Any) -> Any:
        return onl.quasi_newton(f, x, grad=grad, line_search=line_search)

    def theirs(f: Any, grad: Any) -> Any:
        return minimize(f, x, jac=grad, method="BFGS", options={"gtol": 1e-6})

    side_by_side(
        f"BFGS per iteration, {line_search}, n = {n}",
        partial(per_iteration, ours),
        partial(per_iteration, theirs),
    )


def seconds_to_run(program: str) -> float:
    began = perf_counter()
    subprocess.run([sys.executable, "-c", program], check=True)
    return perf_counter() - began


def long_run(method: Callable[..., onl.Result], n: int, iterations: int) -> None:
    """A crawl along an ill-conditioned valley, and one ten times as long."""
    weights = np.logspace(0, 9, n)
    options = {} if method is onl.nelder_mead else {"grad": lambda x: 2 * weights * x}
    solve = partial(method, lambda x: x @ (weights * x), np.ones(n), tol=0, **options)
    times, peaks = [], []
    for length in (iterations, 10 * iterations):
        began = perf_counter()
        assert solve(max_iter=length).nit == length
        times.append(perf_counter() - began)
        tracemalloc.start()
        solve(max_iter=length)
        peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
        tracemalloc.stop()
    print(
        f"{method.__name__}, n = {n}, from {iterations:,} to {10 * iterations:,} iterations: "
        f"{times[1] / times[0]:.1f} times the time; {peaks[0]:.0f} MB, then {peaks[1]:.0f} MB"
    )


if __name__ == "__main__":
    for size in (2, 10):
        nelder_mead(size)
    for size in (2, 10, 100):
        for rule in ("armijo", "wolfe"):
            bfgs(size, rule)
    side_by_side(
        "import and a run, against import numpy",
        partial(seconds_to_run, FIRST_RUN),
        partial(seconds_to_run, "import numpy"),
    )
    long_run(onl.gradient_method, 10, 20_000)
    long_run(onl.nelder_mead, 100, 20_000)
