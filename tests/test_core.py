"""The Objective, the driver, the Result and its table."""

import dataclasses
import itertools
import math

import numpy as np
import pytest
import sympy
from scipy import optimize

import onl_course as onl
from onl_course.core import notation
from onl_course.core.function import Function
from onl_course.core.objective import Objective
from onl_course.core.record import Record

ENTRIES = [
    (onl.golden_section, (-1, 4)),
    (onl.dsc, 4),
    (onl.armijo, 4),
    (onl.wolfe, 4),
    (onl.exact_line_search, 4),
]
every_method = pytest.mark.parametrize(
    ("method", "start"), ENTRIES, ids=[m.__name__ for m, _ in ENTRIES]
)


def valley(x):
    return (x - 1) ** 4 + 3 * x * x


def objective(f, n=2, **derivatives):
    return Objective(Function(f, n, scalar=False, **derivatives), maximize=False, max_evals=None)


@every_method
@pytest.mark.parametrize("budget", [1, 2, 3, 5, 8, None])
def test_counts_are_true_and_keep_to_the_budget(method, start, budget):
    seen = []
    run = method(lambda x: seen.append(x) or valley(x), start, max_evals=budget)
    assert run.nfev == len(seen) <= (budget or math.inf)
    assert all(type(x) is float for x in seen)
    assert run.fun == valley(run.x)
    if run.status is onl.Status.MAX_EVALS:
        assert not run.success and run.fun == min(map(valley, seen))
    assert run.message in repr(run)


@every_method
def test_maximising_is_minimising_the_negative(method, start):
    low, high = method(valley, start), method(lambda x: -valley(x), start, maximize=True)
    assert (high.x, high.fun, high.nit) == (low.x, -low.fun, low.nit)


@every_method
def test_resuming_from_any_step_repeats_the_rest(method, start):
    run = method(valley, start)
    rows = list(run.table().rows.values())
    for k, step in enumerate((run.initial, *run.steps)):
        rest = onl.resume(run, step)
        assert (rest.x, rest.nit, rest.success) == (run.x, run.nit - k, True)
        assert repr(list(rest.table().rows.values())) == repr(rows[k:])


def test_resuming_from_changed_numbers():
    run = onl.dsc("x^2", 5, max_iter=1)
    rest = onl.resume(run, dataclasses.replace(run.steps[0], x=2.0, fx=4.0), max_iter=1)
    assert rest.steps[0].search.walk[:2] == ((2, 4), pytest.approx((1.9, 3.61)))


@every_method
@pytest.mark.parametrize("value", [math.nan, math.inf, -math.inf])
def test_no_finite_value_at_the_start(method, start, value):
    run = method(lambda x: value, start)
    assert run.status is onl.Status.NOT_FINITE
    assert f"f is {value} at the start".lower() in run.message.lower()


@every_method
@pytest.mark.parametrize("wrap", [np.float32, sympy.Float, lambda v: np.array([v]), lambda v: [v]])
def test_any_kind_of_number_may_be_returned(method, start, wrap):
    assert method(lambda x: wrap(valley(x)), start).fun < valley(4)


@pytest.mark.parametrize(
    "value", [None, 1j, np.complex128(1), [1, 2], "1", sympy.I, sympy.Symbol("a")]
)
def test_other_values_are_a_clear_error(value):
    with pytest.raises(onl.InputError, match=r"f returned .* at x = 4, .* one real number"):
        onl.dsc(lambda x: value, 4)


def test_an_exception_in_f_names_the_point():
    with pytest.raises(ValueError, match=r"math domain|positive") as caught:
        onl.dsc(math.log, 0.5)
    assert "x = -0.5" in caught.value.__notes__[0]


def test_an_interrupt_keeps_the_work():
    calls = itertools.count()

    def f(x):
        if next(calls) == 10:
            raise KeyboardInterrupt
        return valley(x)

    run = onl.golden_section(f, (-1, 4))
    assert run.status is onl.Status.INTERRUPTED and run.nit == 6
    assert onl.resume(run).x == onl.golden_section(valley, (-1, 4)).x


def test_f_and_grad_cannot_disturb_the_run():
    buffer, start = np.zeros(2), np.array([3, 1], dtype=np.float32)

    def f(x):
        value = optimize.rosen(x)
        x[:] = 0
        return value

    def grad(x):
        buffer[:] = optimize.rosen_der(x)
        return buffer

    clean = onl.wolfe(optimize.rosen, [3, 1], grad=optimize.rosen_der)
    assert repr(onl.wolfe(f, start, grad=grad)) == repr(clean)
    assert start.tolist() == [3, 1]


@pytest.mark.parametrize("given", [{}, {"grad": optimize.rosen_der}])
def test_finite_differences_agree_with_the_formulas(given):
    f, x = objective(optimize.rosen, 3, **given), np.array([-1.2, 1, 0.3])
    np.testing.assert_allclose(f.gradient(x), optimize.rosen_der(x), rtol=1e-8)
    np.testing.assert_allclose(f.hessian(x), optimize.rosen_hess(x), rtol=1e-6, atol=1e-4)


def test_differences_survive_single_precision_and_a_domain_edge():
    coarse = objective(lambda x: float(np.float32(1000 + x @ x)))
    np.testing.assert_allclose(coarse.gradient(np.array([1.0, 2.0])), [2, 4], rtol=0.01)
    edge = objective(lambda x: 3 * x[0] if x[0] >= 0 else math.nan, 1)
    assert edge.gradient(np.zeros(1)) == pytest.approx(3)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: onl.dsc("x^2", 1, M=1), "M = 1 .* 0 < M < 1"),
        (lambda: onl.dsc("x^2", 1, delta=0), "delta = 0 .* greater than 0"),
        (lambda: onl.dsc("x^2", 1, tol=-1), "tol = -1 .* 0 or greater"),
        (lambda: onl.dsc("x^2", 1, tol=math.nan), "tol = nan"),
        (lambda: onl.dsc("x^2", 1, max_iter=2.5), "max_iter = 2.5 .* whole"),
        (lambda: onl.dsc("x^2", 1, max_evals=0), "max_evals = 0"),
        (lambda: onl.dsc("x^2", 1, maximize="no"), "True or False"),
        (lambda: onl.dsc("x^2", (0, 1)), "one number"),
        (lambda: onl.dsc("x^2", math.inf), "start = inf"),
        (lambda: onl.dsc("x^2", None), "start = None"),
        (lambda: onl.dsc("x^2", 1j), "start = 1j"),
        (lambda: onl.dsc(3, 1), "f = 3 .* formula"),
        (lambda: onl.golden_section("x^2", (1, 0)), "a < b"),
        (lambda: onl.golden_section("x^2", 1), "interval"),
        (lambda: onl.armijo("x^2", 1, [1, 2]), "as long as x"),
        (lambda: onl.armijo("x^2", 1, grad=2), "grad = 2"),
        (lambda: onl.armijo("x^2", 1, grad=lambda x: [1, 2]), "grad returned"),
        (lambda: onl.wolfe("x^2", 1, mu=0.5, sigma=0.4), "greater than mu"),
    ],
)
def test_wrong_arguments_are_named(call, words):
    with pytest.raises(onl.InputError, match=words):
        call()


def test_the_record_is_bounded_and_numbers_what_it_keeps():
    record = Record(numbers_per_step=100_000)
    for k in range(1, 1001):
        record.append(k)
    assert record.steps == record.iterations == (*range(1, 21), *range(981, 1001))


@pytest.mark.parametrize(
    ("value", "decimals", "text"),
    [
        (-0.0, 6, "0"),
        (0.125, 2, "0.13"),
        (-2.675, 2, "-2.68"),
        (100.0, 0, "100"),
        (-1.234e-7, 6, "-1.23e-7"),
        (0.003, 2, "3e-3"),
        (2.5e20, 6, "2.5e20"),
    ],
)
def test_numbers_round_as_on_paper(value, decimals, text):
    assert notation.number(value, decimals) == text


def test_the_table_says_which_sign_it_shows():
    sheet = onl.dsc("4 - x^2", 1, maximize=True)
    slides = onl.golden_section("4 - x^2", (-1, 2), maximize=True)
    assert sheet.table().rows[0]["f"] == -3 and "values of -f" in repr(sheet)
    assert slides.table().rows[0]["f1"] == 3 and "values of f" in repr(slides)


def test_long_tables_are_abridged_and_set_no_colours():
    run = onl.golden_section("x^2", (-1, 2), tol=1e-12)
    html = run._repr_html_()
    assert "⋮" in html and "⋮" in repr(run) and "⋮" not in repr(run.table())
    assert html.count("<tr>") < 40 and f">{run.nit}</td>" in html
    assert "color" not in html and "background" not in html
