import numpy as np
import pytest
from scipy.optimize import minimize, rosen
from scipy.spatial.distance import pdist

import onl_course as onl


@pytest.mark.parametrize("n", [1, 2, 3, 6])
@pytest.mark.parametrize("smooth", [True, False])
def test_lagarias_follows_scipy_point_by_point(n, smooth):
    simplex = np.random.default_rng(n).normal(size=(n + 1, n))
    ours, theirs = [], []

    def recording(calls):
        def f(x):
            calls.append(x.copy())
            return (
                rosen(np.r_[x, 0.7])
                if smooth
                else np.sqrt(np.abs(x - 0.3)).sum() + np.sin(9 * x[0])
            )

        return f

    onl.nelder_mead(recording(ours), simplex, variant="lagarias", max_evals=40 * n, tol=0)
    options = {"initial_simplex": simplex, "maxfev": 40 * n, "xatol": 0, "fatol": 0}
    minimize(recording(theirs), simplex[0], method="Nelder-Mead", options=options)
    np.testing.assert_allclose(ours, theirs[: len(ours)], atol=1e-7)


def test_the_parameters_place_the_trials():
    # The centroid is (1, 0.5) and the worst vertex (3, 0.5).
    simplex, options = [[1, 0], [1, 1], [3, 0.5]], {"alpha": 0.5, "beta": 0.25, "gamma": 3}

    def trials(f):
        return [
            t.x[0] for t in onl.nelder_mead(f, simplex, max_iter=1, **options).steps[0].trials[:2]
        ]

    assert trials("x + y/9") == [0, -2]
    assert trials("(x - 1)^2 + y/9") == [0, 0.75]
    assert trials("(x - 1.8)^2 + y/9") == [0, 1.5]


@pytest.mark.parametrize("variant", ["onl", "lagarias"])
def test_mckinnons_function_stalls_it_at_the_origin(variant):
    trap = [[0, 0], [1, 1], [(1 + 33**0.5) / 8, (1 - 33**0.5) / 8]]
    run = onl.nelder_mead("6x^2 + 354min(x; 0)^2 + y + y^2", trap, variant=variant, tol=1e-6)
    assert {step.move for step in run.steps} == {"contract inside"}
    assert run.x.tolist() == [0, 0] and "flat" in run.message
    escaped = onl.multidirectional_search("6x^2 + 354min(x; 0)^2 + y + y^2", trap)
    assert escaped.x == pytest.approx([0, -0.5], abs=1e-5)


@pytest.mark.parametrize("n", [1, 2, 5])
def test_spendleys_simplex_stays_regular(n):
    run = onl.spendley(lambda x: np.sum((x - 2) ** 2), np.zeros(n), step=0.7, tol=1e-4)
    edge = 0.7
    for step in run.steps:
        edge /= 1 + (step.move == "shrink")
        assert pdist(step.vertices) == pytest.approx(edge, rel=1e-5)
    assert run.success and run.x == pytest.approx([2] * n, abs=1e-2)


def test_spendley_cycles_in_six_unless_it_may_shrink():
    circling = onl.spendley("x^2 + 1.3y^2", [0, 0], max_age=99, max_iter=6)
    assert circling.steps[-1].vertices == pytest.approx(circling.initial.vertices)
    moves = [step.move for step in onl.spendley("x^2 + 1.3y^2", [0, 0]).steps[:5]]
    assert moves[4] == "shrink" and "reflect second worst" in moves


def test_multidirectional_search_keeps_its_shape():
    run = onl.multidirectional_search(rosen, [[0, 0], [1, 0.2], [0.3, 0.5]], max_iter=30)
    shape = np.sort(pdist(run.initial.vertices))
    assert {step.move for step in run.steps} == {"rotate", "expand", "shrink"}
    for step in run.steps:
        edges = np.sort(pdist(step.vertices))
        assert edges / edges[0] == pytest.approx(shape / shape[0]) and len(step.trials) == 4


@pytest.mark.parametrize(
    ("start", "options", "words"),
    [
        ([[0, 0], [0.1, 0.1], [0.3, 0.3]], {}, "degenerate"),
        ([[0, 1], [1, 1], [2, 1]], {}, "degenerate"),
        ([[0, 0], [1, 0]], {}, r"n \+ 1 points"),
        ([[0, 0], [1, 0], [1]], {}, r"n \+ 1 points"),
        ([1e20, 0], {}, "step"),
        ([0, 0], {"beta": 1}, "0 < beta < 1"),
        ([0, 0], {"gamma": 1}, "greater than 1"),
        ([0, 0], {"variant": "lagarius"}, "nearest is 'lagarias'"),
    ],
)
def test_wrong_arguments(start, options, words):
    with pytest.raises(onl.InputError, match=words):
        onl.nelder_mead("x^2 + y^2", start, **options)


def test_variables_in_very_different_units_are_not_degenerate():
    assert onl.nelder_mead("x^2 + y^2", [[0, 0], [1e9, 0], [0, 1e-9]], max_iter=1).nit == 1
