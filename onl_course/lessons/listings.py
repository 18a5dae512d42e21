"""Shows the library's own source in a lesson, so that the two cannot drift apart."""

import inspect
import pkgutil
import textwrap

from ..core import arguments
from ..views.explain import Typeset

# Each topic's module under onl_course.methods, and the functions to show from it.
_LISTINGS = {
    "classify": ("optimality.classify", "classify_expansion"),
    "golden_section": ("line_search.golden_section", "GoldenSection.iterate"),
    "dsc": ("line_search.dsc", "Dsc.iterate find_triple walk_downhill parabola_minimiser"),
    "exact_line_search": ("line_search.exact", "ExactSearch.iterate"),
    "armijo": ("line_search.armijo", "Armijo.iterate"),
    "wolfe": ("line_search.wolfe", "Wolfe.iterate Wolfe.curvature"),
}


def code(topic: str) -> Typeset:
    """The heart of a method, as the library has it: ``code("dsc")``."""
    module, names = _LISTINGS[arguments.one_of("topic", topic, _LISTINGS)]
    functions = [pkgutil.resolve_name(f"onl_course.methods.{module}:{n}") for n in names.split()]
    source = "\n".join(textwrap.dedent(inspect.getsource(function)) for function in functions)
    return Typeset(
        f"From `onl_course/methods/{module.replace('.', '/')}.py`:\n\n```python\n{source}```"
    )
