"""Test problems. Any method or explorer takes one in place of f and its start.

>>> import onl_course as onl
>>> onl.nelder_mead(onl.problems.himmelblau).x.round(3)
array([3., 2.])
>>> onl.problems.mgh("Wood")
<Wood: n = 4, from (-3, -1, -3, -1)>
"""

from ..core.problem import Problem
from .collection import MGH, mgh
from .named import bowl, himmelblau, mckinnon, ridge, rosenbrock, springs, wave, wiggle

__all__ = [
    "MGH",
    "Problem",
    "bowl",
    "himmelblau",
    "mckinnon",
    "mgh",
    "ridge",
    "rosenbrock",
    "springs",
    "wave",
    "wiggle",
]
