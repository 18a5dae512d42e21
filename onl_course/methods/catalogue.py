"""Every iterative method, by name."""

from collections.abc import Callable, Mapping
from types import MappingProxyType

from ..core.result import Result
from .descent.conjugate_gradient import conjugate_gradient
from .descent.gradient_method import gradient_method
from .descent.levenberg_marquardt import levenberg_marquardt
from .descent.newton import newton
from .descent.quasi_newton import quasi_newton
from .descent.safeguarded_newton import safeguarded_newton
from .descent.steepest_descent import steepest_descent
from .descent.trust_region import trust_region
from .direct_search.coordinate_search import coordinate_search
from .direct_search.hooke_jeeves import hooke_jeeves
from .direct_search.lucidi_sciandrone import lucidi_sciandrone
from .direct_search.mads import mads
from .direct_search.pattern_search import pattern_search
from .direct_search.random_directions import random_directions
from .interpolation.newuoa import newuoa
from .interpolation.uobyqa import uobyqa
from .line_search.dsc import dsc
from .line_search.golden_section import golden_section
from .simplex.multidirectional import multidirectional_search
from .simplex.nelder_mead import nelder_mead
from .simplex.spendley import spendley

_ALL: tuple[Callable[..., Result], ...] = (
    golden_section,
    dsc,
    gradient_method,
    steepest_descent,
    newton,
    safeguarded_newton,
    levenberg_marquardt,
    quasi_newton,
    conjugate_gradient,
    trust_region,
    spendley,
    nelder_mead,
    multidirectional_search,
    coordinate_search,
    pattern_search,
    hooke_jeeves,
    lucidi_sciandrone,
    mads,
    random_directions,
    uobyqa,
    newuoa,
)

METHODS: Mapping[str, Callable[..., Result]] = MappingProxyType({m.__name__: m for m in _ALL})
