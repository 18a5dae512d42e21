"""What the benchmarks share. Import it first, so that NumPy starts with one thread."""

import os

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
