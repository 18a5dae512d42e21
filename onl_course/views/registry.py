"""Finds the view for a method or for its result. A new method adds its view to the list."""

from typing import Any

from ..core.errors import wrong_argument
from ..core.result import Result
from .comparison import ComparisonView
from .methods.descent.line_searches import ConjugateGradientView, SteepestDescentView
from .methods.descent.newton import MarquardtView, NewtonView
from .methods.descent.newton_like import QuasiNewtonView, SafeguardedNewtonView
from .methods.descent.short_steps import GradientMethodView
from .methods.descent.trust_region import TrustRegionView
from .methods.direct_search.along_lines import LucidiSciandroneView, RandomDirectionsView
from .methods.direct_search.mads import MadsView
from .methods.direct_search.patterns import CoordinateSearchView, HookeJeevesView, PatternSearchView
from .methods.dsc import DscView
from .methods.golden_section import GoldenSectionView
from .methods.interpolation.interpolant import InterpolantView
from .methods.interpolation.poisedness import PoisednessView
from .methods.interpolation.powell import NewuoaView, UobyqaView
from .methods.simplex.nelder_mead import NelderMeadView
from .methods.simplex.rigid import MultidirectionalView, SpendleyView
from .methods.step_rules import ArmijoView, ExactSearchView, WolfeView
from .optimality.definiteness import DefinitenessView
from .optimality.direction import DirectionView
from .optimality.points import PointView, StationaryPointsView
from .unstarted import UnstartedView
from .view import View

VIEWS: tuple[type[View], ...] = (
    StationaryPointsView,
    PointView,
    DefinitenessView,
    DirectionView,
    GoldenSectionView,
    DscView,
    ArmijoView,
    WolfeView,
    ExactSearchView,
    GradientMethodView,
    SteepestDescentView,
    NewtonView,
    SafeguardedNewtonView,
    MarquardtView,
    QuasiNewtonView,
    ConjugateGradientView,
    TrustRegionView,
    SpendleyView,
    NelderMeadView,
    MultidirectionalView,
    CoordinateSearchView,
    PatternSearchView,
    HookeJeevesView,
    LucidiSciandroneView,
    MadsView,
    RandomDirectionsView,
    ComparisonView,
    UobyqaView,
    NewuoaView,
    PoisednessView,
    InterpolantView,
)


def view_of(subject: Any) -> View:
    if isinstance(subject, Result) and UnstartedView.applies_to(subject):
        return UnstartedView(subject)
    source = subject._algorithm if isinstance(subject, Result) else subject
    for view in VIEWS:
        if type(source) is view.shows:
            return view(subject)
    raise wrong_argument("result", subject, 'what a method returned, such as onl.dsc("x^2", 3)')


def view_for(method: Any) -> type[View]:
    for view in VIEWS:
        if method is view.method or (isinstance(method, str) and method == view.method.__name__):
            return view
    raise wrong_argument("method", method, "one of the course's methods, such as onl.dsc")
