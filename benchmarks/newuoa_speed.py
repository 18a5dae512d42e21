"""newuoa's own time per evaluation on the chained Rosenbrock function, and its memory.

Needs scipy and nlopt. Each run has 2n + 1 + 600 evaluations.
"""

import tracemalloc
from functools import partial
from typing import Any

from measure import own_time

# isort: split
import nlopt
import numpy as np
from scipy.optimize import minimize, rosen

import onl_course as onl


def ours(f: Any, x: Any, budget: int) -> None:
    onl.newuoa(f, x, tol=1e-12, max_evals=budget)


def cobyqa(f: Any, x: Any, budget: int) -> None:
    minimize(f, x, method="COBYQA", options={"maxfev": budget, "final_tr_radius": 1e-12})


def in_c(f: Any, x: Any, budget: int) -> None:
    solver = nlopt.opt(nlopt.LN_NEWUOA, x.size)
    solver.set_min_objective(lambda point, _: f(point))
    solver.set_initial_step(1.0)
    solver.set_maxeval(budget)
    solver.optimize(x)


def milliseconds(solver: Any, n: int, repeats: int) -> float:
    solve = partial(solver, x=np.resize([-1.2, 1], n), budget=2 * n + 601)
    return min(
        1000 * seconds / calls
        for seconds, calls in (own_time(solve, rosen) for _ in range(repeats))
    )


def memory(evaluations: int = 100_000) -> None:
    """Megabytes allocated at most, up to each tenth of a long run."""
    peaks, calls = [], 0
    problem = onl.problems.mgh("Extended Powell singular", n=100)

    def f(x: Any) -> float:
        nonlocal calls
        calls += 1
        if calls % (evaluations // 10) == 0:
            peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
        return float(problem(x))

    tracemalloc.start()
    run = onl.newuoa(f, problem.start, tol=0, max_evals=evaluations)
    tracemalloc.stop()
    print(f"Peak MB at n = 100 over {run.nfev} evaluations:", *(f"{peak:.0f}" for peak in peaks))


if __name__ == "__main__":
    times = {n: milliseconds(ours, n, 3) for n in (20, 50, 100, 200)}
    print("newuoa, ms:", ", ".join(f"{time:.3f} at n = {n}" for n, time in times.items()))
    for name, peer, n in (("COBYQA", cobyqa, 20), ("COBYQA", cobyqa, 100), ("NLopt", in_c, 100)):
        time = milliseconds(peer, n, 1)
        print(f"n = {n}: {name} takes {time:.2f} ms, {time / times[n]:.1f} times as long")
    print(
        f"From n = 50 to 200 the time grows as n^{np.log(times[200] / times[50]) / np.log(4):.2f}"
    )
    memory()
