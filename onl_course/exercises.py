"""What exercise notebooks import: `checker` for students, and the rest for authors."""

from .grading.authoring import calculation, expect, formula, function, value
from .grading.checker import checker

__all__ = ["calculation", "checker", "expect", "formula", "function", "value"]
