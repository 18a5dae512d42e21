import io
import re
from functools import partial
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure

import onl_course as onl
from onl_course.methods.catalogue import IN_SEVERAL_VARIABLES
from onl_course.study.views import view_of
from onl_course.topics.catalogue import TOPICS
from onl_course.views.drawing import svg
from onl_course.views.drawing.axis import Axis
from onl_course.views.drawing.camera import Camera
from onl_course.views.quadratic import Quadratic

ROSENBROCK = "100(y - x^2)^2 + (1 - x)^2"
RESULTS = {
    "golden": lambda: onl.golden_section("x^2 - x", (-1, 2), tol=0.1),
    "golden to round-off": lambda: onl.golden_section("(x - 1)^2 + 1", (0, 3), tol=0),
    "golden over a pole": lambda: onl.golden_section("1/x", (-1, 1), maximize=True),
    "golden outside the domain": lambda: onl.golden_section("x ln x", (-9, 1)),
    "golden undefined": lambda: onl.golden_section("ln x", (-2, -1)),
    "golden out of budget": lambda: onl.golden_section("x^2", (-2, 1), max_evals=2),
    "armijo undefined": lambda: onl.armijo("ln(xyz)", [-1, 1, 1]),
    "fibonacci": lambda: onl.fibonacci("x - x^2", (-1, 2), tol=0.3, maximize=True),
    "fibonacci with two points": lambda: onl.fibonacci(abs, (-1, 2), 2),
    "fibonacci to round-off": lambda: onl.fibonacci("x - ln x", (-1, 4), tol=0),
    "fibonacci resumed at its end": lambda: onl.resume(onl.fibonacci("x^2", (-1, 2), 4)),
    "dichotomous": lambda: onl.dichotomous("x^2 - x", (-1, 2), gap=0.1),
    "thirds outside the domain": lambda: onl.dichotomous("sqrt(x)", (-1, 3), variant="thirds"),
    "bisection outside the domain": lambda: onl.dichotomous("sqrt(t)", (-1, 2), variant="slope"),
    "bisection to a zero slope": lambda: onl.dichotomous(lambda x: x * x, (-1, 3), variant="slope"),
    "parabolas": lambda: onl.parabolic("cos(x)", (2, 2.5, 3), maximize=True),
    "parabolas outside the domain": lambda: onl.parabolic("sqrt(x)", (-1, 2, 3)),
    "parabolas diverging": lambda: onl.parabolic("-x", (0, 1, 2)),
    "sr1": lambda: onl.quasi_newton("x^4 - 3x^2 + y^2 + xy", [0.5, 1], update="sr1"),
    "fixed step diverging": lambda: onl.steepest_descent("x^4 + y^2", [2, 1], line_search=1),
    "dsc": lambda: onl.dsc("max((x-1)^2, 1)", 4, delta=0.5, M=0.5, tol=0.5),
    "dsc on a callable": lambda: onl.dsc(lambda x: -np.cosh(x - 1), 4, maximize=True),
    "dsc outside the domain": lambda: onl.dsc("x - ln x", 6),
    "dsc diverging": lambda: onl.dsc("-e^x", 0),
    "dsc on a constant": lambda: onl.dsc("3", 0),
    "armijo": lambda: onl.armijo("x^2 + 4y^2", [2, 1], mu=0.3),
    "armijo in 3 variables": lambda: onl.armijo(lambda v: -(v @ v), [1, 2, 3], maximize=True),
    "armijo failing": lambda: onl.armijo("x^2", 1, grad=lambda x: -x),
    "wolfe": lambda: onl.wolfe("x^2", 10, -1, sigma=0.1, strong=True),
    "wolfe diverging": lambda: onl.wolfe("-x - y", [0, 0]),
    "exact": lambda: onl.exact_line_search("100(y - x^2)^2 + (1 - x)^2", [-1.2, 1]),
    "exact at a kink": lambda: onl.exact_line_search("|x|", 0.37),
    "exact outside the domain": lambda: onl.exact_line_search("x - ln x", 5, -40),
    "newton diverging": lambda: onl.newton("sqrt(1 + x^2 + y^2)", [1, 1]),
    "newton shifted": lambda: onl.newton("x^4 + xy + (1 + y)^2", [0, 0], shift=0.5, grad_tol=1),
    "marquardt singular": lambda: onl.levenberg_marquardt(
        "x^4 - x^2/2 + y^2", [0, 1], lam=1, variant="damped"
    ),
    "marquardt stuck": lambda: onl.levenberg_marquardt(ROSENBROCK, [-1.2, 1]),
    "safeguards": lambda: onl.safeguarded_newton("x^4 + xy + (1 + y)^2", [0, 0]),
    "dfp with wolfe": lambda: onl.quasi_newton(
        ROSENBROCK, [0, 0], update="dfp", line_search="wolfe"
    ),
    "bfgs uphill": lambda: onl.quasi_newton("x^2 + y^2", [1, 2], H1=-1, step_tol=3),
    "conjugate, roughly": lambda: onl.conjugate_gradient(
        ROSENBROCK, [-1.2, 1], line_search="armijo", variant="polak-ribiere", max_iter=25
    ),
    "steihaug": lambda: onl.trust_region("x^4 - x^2 + y^2", [0.1, 1], subproblem="truncated_cg"),
    "trust in bfgs": lambda: onl.trust_region(
        ROSENBROCK, [0, 0], subproblem="cg", model="bfgs", max_iter=25
    ),
    "pattern on a skew mesh": lambda: onl.pattern_search(
        ROSENBROCK, [0, 0], basis=[[1, 0.5], [0, 1]], extra=[[1], [1]], max_iter=20
    ),
    "lucidi, steepest": lambda: onl.lucidi_sciandrone(
        ROSENBROCK, [0, 0], variant="steepest", max_iter=20
    ),
    "ltmads": lambda: onl.mads(
        onl.problems.ridge, variant="lt", search=lambda x, mesh: [x / 2], max_iter=20
    ),
    "comparison": lambda: onl.compare(
        [onl.mads, onl.hooke_jeeves, onl.dsc], onl.problems.MGH[:4], progress=False
    ),
    "interpolant": lambda: onl.interpolate(
        "x^3 + y^3", [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)], basis="taylor", centre=[1, 1]
    ),
    "interpolant of values": lambda: onl.interpolate(
        [1, 2, 0.5, 3], [0, 1, 2, 5], 3, basis="lagrange"
    ),
    "least-norm interpolant": lambda: onl.interpolate(
        "e^x + y^2", [(0, 0), (1, 0), (0, 1), (-1, 0)]
    ),
    "interpolant in floats": lambda: onl.interpolate(
        np.arange(10), np.random.default_rng(0).random((10, 2)), 3
    ),
    "poised": lambda: onl.poisedness([(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)]),
    "poised on a line": lambda: onl.poisedness([0, 1, 3]),
    "poised in space": lambda: onl.poisedness(np.vstack([np.zeros(3), np.eye(3)]), 1),
    "not poised": lambda: onl.poisedness([(np.cos(k), np.sin(k)) for k in range(6)]),
    "too few points": lambda: onl.poisedness([(0, 0), (1, 1)]),
    "newuoa to the end": lambda: onl.newuoa("x^4 + (y - x)^2 + y", [1, 1], tol=0.1),
    "points": lambda: onl.stationary_points("x^4 + y^4 - 4xy"),
    "points on a curve": lambda: onl.stationary_points("(x^2 + y^2 - 1)^2"),
    "points without radicals": lambda: onl.stationary_points("x^6 + x^2 - 3x"),
    "points by search": lambda: onl.stationary_points("sin(3x)"),
    "points of a constant": lambda: onl.stationary_points("5"),
    "no points": lambda: onl.stationary_points("x + y"),
    "point": lambda: onl.classify(lambda v: v @ v, [0, 0, 0]),
    "point not stationary": lambda: onl.classify("x^2", 1),
    "matrix": lambda: onl.definiteness([[0, 0], [0, 0]]),
    "large matrix": lambda: onl.definiteness(np.diag([1, 0, 2, 3, 1 / 3])),
    "direction": lambda: onl.directional_derivative("x^2 - y^2", [0, 0], [1, 2]),
    "direction in 1 variable": lambda: onl.directional_derivative("sqrt(x)", 1, -3),
}
PROBLEMS = {
    "on a curve": ("x - ln x", 3, False),
    "maximising": ("-e^x - (x - y)^2 + 2x", [1, 2], True),
    "in 8 variables": (lambda v: np.arange(1, 9) @ v**4 + v @ v, np.ones(8), False),
    "unbounded": ("y^2 - e^x", [0, 1], False),
}
for name in IN_SEVERAL_VARIABLES:
    method = onl.METHODS[name]
    for title, (f, start, maximize) in PROBLEMS.items():
        RESULTS[f"{name} {title}"] = partial(method, f, start, maximize=maximize, max_iter=25)


@pytest.fixture(params=RESULTS, scope="module")
def result(request):
    return RESULTS[request.param]()


def test_every_method_has_a_view():
    assert set(onl.METHODS) <= {name for name, topic in TOPICS.items() if topic.view}


def test_worked_solutions_are_well_formed(result):
    text = str(onl.explain(result))
    assert text.startswith("#### ") and text.count("$") % 2 == 0
    for math in re.findall(r"\$\$?([^$]+)\$", text):
        assert math.count("{") == math.count("}")
        assert math.count(r"\left") - math.count(r"\leftarrow") == math.count(r"\right")
    assert not re.search(r"\bnan\b|None|⟦|(?<!\^)\+ -|- -\d", text)


def test_plots_have_labels_and_a_legend(result):
    figure = onl.plot(result)
    figure.savefig(io.BytesIO(), dpi=30)
    assert isinstance(figure, Figure) and (figure.legends or figure.axes[0].get_legend())
    assert all(ax.get_xlabel() and ax.get_ylabel() and ax.get_title() for ax in figure.axes)


def test_frames_are_valid_svg(result):
    view, camera = view_of(result), Camera()
    numbers = list(view.iterations) or [0]
    for k in numbers[:3] + numbers[-2:]:
        for panel in view.frame(k, camera):
            markup = svg.background(panel) + svg.overlay(panel) + svg.legend(panel)
            assert len(ElementTree.fromstring(f"<g>{markup}</g>")) > 3
            assert not re.search(r"nan|inf\b", markup)


def test_views_never_run_the_method_again():
    calls = []
    run = onl.dsc(lambda x: calls.append(x) or x * x, 3)
    assert "Iteration 1" in str(onl.explain(run)) and "Converged" in run._repr_html_()
    assert len(calls) == run.nfev


def test_dsc_is_explained_with_every_substitution():
    # By hand: F = -f gives -4500, -4704, -4608 at 5, 6, 8, and -4732 at the midpoint.
    run = onl.dsc("x(40 - 2x)^2", 5, delta=1, M=0.5, tol=0.5, maximize=True)
    text = str(onl.explain(run, decimals=2, iterations=1))
    for piece in [
        "we minimise $F = -f$",
        r"x_{3} = x_{2} + 2\delta = 6 + 2 \cdot 1 = 8",
        r"-\left[8 \left(40 - 2 \left(8\right)\right)^{2}\right] = -4608",
        r"\frac{6 + 8}{2} = 7",
        r"F(x_{2}) = -4704 \;>\; F(x_m) = -4732$, so drop $x_{1}$",
        r"\frac{-4704 - \left(-4608\right)}",
        "= 6.68 ",
        r"\delta = M\delta = 0.5 \cdot 1 = 0.5",
    ]:
        assert piece in text
    assert "**Iteration 2" not in text


def test_golden_section_compares_f_itself_when_maximising():
    text = str(onl.explain(onl.golden_section("4 - x^2", (-1, 2), max_iter=1, maximize=True)))
    assert r"f(x_3) = 3.978714 \;>\; f(x_4) = 3.27051$, so keep $[x_1, x_4]$" in text


def test_a_close_comparison_gets_more_digits():
    text = str(onl.explain(onl.golden_section("1 + x^2/1000", (-1, 2), max_iter=1), decimals=2))
    assert r"f(x_3) = 1 \;<\; f(x_4) = 1.001$" in text


def test_plot_draws_the_runs_own_points_on_given_axes():
    run, ax = onl.dsc("x^4", 3, max_iter=3), Figure().subplots()
    assert onl.plot(run, ax=ax, window=(-5, 5)) is ax.figure
    (iterates,) = (line for line in ax.lines if line.get_label() == "iterates")
    assert iterates.get_xydata().tolist() == [[step.x, step.fx] for step in run.steps]
    assert ax.get_xlim() == (-5, 5)


def test_several_runs_share_one_figure():
    runs = [onl.quasi_newton(ROSENBROCK, [0, 0], update=name) for name in ("bfgs", "dfp")]
    ax = Figure().subplots()
    for run in runs:
        onl.plot(run, ax=ax)
    for axes in (ax, onl.plot(runs).axes[0]):
        paths = {line.get_label(): line.get_xydata() for line in reversed(axes.lines)}
        for run, name in zip(runs, ("BFGS", "DFP"), strict=True):
            np.testing.assert_array_equal(
                paths[f"Quasi-Newton ({name})"][1:], [s.x for s in run.steps]
            )
    with pytest.raises(onl.InputError, match="same problem"):
        onl.plot([runs[0], onl.newton("x^2 + y^2", [1, 1])])


def test_the_legend_calls_variants_by_readable_names():
    runs = [
        onl.trust_region(ROSENBROCK, [0, 0], subproblem=name, max_iter=2)
        for name in ("cauchy", "truncated_cg")
    ]
    labels = {line.get_label() for line in onl.plot(runs).axes[0].lines}
    assert "Trust region, step by: truncated conjugate gradients" in labels


def test_a_diverging_run_is_drawn_near_its_start():
    low, high = onl.plot(onl.newton("sqrt(1 + x^2 + y^2)", [1, 1])).axes[0].get_xlim()
    assert -100 < low < 1 < high < 100


def test_a_models_contour_lies_on_its_level():
    q = Quadratic(
        np.array([1.0, 2]), 3, np.array([1.0, -2]), np.array([[802.0, -400], [-400, 200]])
    )
    points = np.vstack(list(q.contour(5, reach=50)))
    np.testing.assert_allclose(q(points), 5, atol=1e-6)


@pytest.mark.parametrize(
    ("hessian", "gradient", "pieces", "left", "right"),
    [
        ([2, 8], [0, 0], 2, -2, 2),  # x² + 4y² = 4
        ([2, -8], [0, 0], 4, -9, 9),  # x² - 4y² = 4
        ([0, 2], [1, 0], 2, -9, 4),  # x + y² = 4
        ([0, 2], [0, 0], 2, -9, 9),  # y² = 4
    ],
)
@pytest.mark.parametrize("scale", [1e-70, 1, 1e70])
def test_a_models_contour_reaches_its_tips(hessian, gradient, pieces, left, right, scale):
    q = Quadratic(np.zeros(2), 0, scale * np.array(gradient), scale * np.diag(hessian))
    found = list(q.contour(4 * scale, reach=9))
    across = np.vstack(found)[:, 0]
    assert (len(found), across.min(), across.max()) == pytest.approx((pieces, left, right))


def test_elimination_is_shown_with_its_pivoting():
    # H = [[2, 4], [4, 10]] and -∇f = (-2, -4) at (1, 0); by hand, R2 - R1/2 leaves (0, -1 | 0).
    text = str(onl.explain(onl.safeguarded_newton("x^2 + 4xy + 5y^2", [1, 0])))
    assert "swap rows 1 and 2" in text and r"m = \frac{2}{4} = 0.5" in text
    assert r"4 & 10 & -4 \\ 0 & -1 & 0" in text


def test_a_python_function_that_changed_is_drawn_afresh():
    shift = [0]

    def f(x):
        return x * x + shift[0]

    for shift[0] in (0, 100):
        curve = onl.plot(onl.dsc(f, 1), window=(-1, 1)).axes[0].lines[0]
        assert np.nanmin(curve.get_ydata()) == pytest.approx(shift[0])


def test_a_close_up_moves_shared_digits_into_the_label():
    ticks = Axis("f", 4740.73761, 4740.73766).ticks()
    assert ticks.label == "f − 4740.73761" and ticks.texts[:2] == ["0", "1e−5"]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: onl.explain("x^2"), "what a method returned"),
        (lambda: onl.explain(onl.dsc("x^2", 1), iterations=99), "iterations"),
        (lambda: onl.plot(onl.dsc("x^2", 1), iteration=99), "from 0 to"),
        (lambda: onl.plot(onl.dsc("x^2", 1), window=(1, 0)), "window"),
        (lambda: onl.plot(onl.dsc("x^2", 1), ax=3), "Axes"),
        (lambda: onl.plot(onl.dsc("x^2", 1, max_evals=1), window=((0, 1), (0, 1))), "window"),
        (lambda: onl.explore(print, "x^2", 1), "course's methods"),
        (lambda: onl.explore(onl.dsc, "x^2", 1, detla=1), "It takes f, start, delta"),
        (lambda: onl.explore(onl.classify, "x^2", 1), "no explorer"),
    ],
)
def test_wrong_arguments_are_named(call, words):
    with pytest.raises(onl.InputError, match=words):
        call()


def test_a_worked_solution_writes_round_off_as_zero():
    # Newton's step zeroes the gradient's second entry, 3x + 10y, which is linear.
    text = str(onl.explain(onl.safeguarded_newton("x^4/6 + 3xy + 5y^2", [1, 1], max_iter=1)))
    assert r"\sqrt{0.096354^2 + 0^2}" in text
    tiny = str(onl.explain(onl.nelder_mead("x^2 + y^2", [[1e-20, 0], [0, 2e-20], [0, 0]])))
    assert r"2 \times 10^{-20}" in tiny
