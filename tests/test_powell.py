"""UOBYQA and NEWUOA, held to their invariants through whole runs."""

import math
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import rosen

import onl_course as onl
from onl_course.methods.interpolation.ball import minimise_in_ball
from onl_course.methods.interpolation.powell import geometry
from onl_course.methods.interpolation.powell.inverse import Inverse
from onl_course.methods.interpolation.powell.truncated import truncated_step

START = [-1.2, 1, 0.5, 0.8]
RUNS = {
    "uobyqa": lambda: onl.uobyqa(rosen, START),
    "uobyqa in one variable": lambda: onl.uobyqa("e^x - 3x", 4),
    **{
        f"newuoa with {m}": lambda m=m: onl.newuoa(rosen, START, npt=m, tol=1e-5)
        for m in (6, 8, 9, 12, 15)
    },
    "newuoa in one variable": lambda: onl.newuoa("e^x - 3x", 4),
}


@pytest.fixture(params=RUNS, scope="module")
def run(request):
    return RUNS[request.param]()


def all_samples(run):
    assert run.success and len(run.steps) == run.nit
    return [step.samples for step in (run.initial, *run.steps)]


def kkt_inverse(Y):
    """Without its constant's row and column, from the definition, with Y scaled to size 1."""
    (m, n), X = Y.shape, np.column_stack([np.ones(len(Y)), Y])
    W = np.block([[(Y @ Y.T) ** 2 / 2, X], [X.T, np.zeros((n + 1, n + 1))]])
    return np.delete(np.delete(np.linalg.inv(W), m, axis=0), m, axis=1), np.linalg.cond(W)


def assembled(inverse, scale):
    m = len(inverse.Z)
    lower = np.hstack([inverse.lower[:, :m] * scale, inverse.lower[:, m:] / scale**2])
    return np.vstack([np.hstack([inverse.Z @ inverse.Z.T * scale**4, lower[:, :m].T]), lower])


def assert_only_round_off(errors, every):
    """Small as a rule, and never more than the worst conditioning so far accounts for."""
    conditions = [kkt_inverse(s.offsets / np.abs(s.offsets).max())[1] for s in every]
    assert np.median(errors) < 1e-6
    assert (np.array(errors) <= 1e-11 * np.maximum.accumulate(conditions)).all()


def test_the_model_interpolates_at_every_sample_point(run):
    every, errors = all_samples(run), []
    for samples in every:
        rises = samples.values - samples.values[samples.best]
        steps = samples.offsets - samples.offsets[samples.best]
        changes = [d @ samples.gradient + d @ samples.hessian @ d / 2 for d in steps]
        errors.append(max(0, np.abs(changes - rises).max() - 1e-13) / rises.max())
        assert samples.values == pytest.approx(
            [run._function.value(y) for y in samples.points], abs=1e-13
        )
    assert_only_round_off(errors, every)


def test_each_lagrange_function_is_one_at_its_point_and_zero_at_the_others(run):
    every, errors = all_samples(run), []
    for samples in every:
        found = [
            samples.lagrange_values(d) for d in samples.offsets - samples.offsets[samples.best]
        ]
        errors.append(np.abs(found - np.eye(len(found))).max())
    assert_only_round_off(errors, every)


@pytest.mark.parametrize("npt", [6, 8, 9, 12, 15])
def test_the_updated_inverse_agrees_with_one_computed_afresh(npt):
    every, errors = all_samples(onl.newuoa(rosen, START, npt=npt, tol=1e-5)), []
    for samples in every:
        scale = np.abs(samples.offsets).max()
        fresh, _ = kkt_inverse(samples.offsets / scale)
        errors.append(np.abs(assembled(samples.inverse, scale) - fresh).max() / np.abs(fresh).max())
    assert_only_round_off(errors, every)
    assert len({samples.base.tobytes() for samples in every}) > 3


def test_an_ordinary_run_never_computes_the_inverse_afresh(monkeypatch):
    monkeypatch.setattr(Inverse, "of", None)
    assert onl.newuoa(rosen, START).success


def test_the_hessian_changes_least():
    checked = 0
    for before, step in pairwise(onl.newuoa(rosen, START, max_iter=12).steps):
        if (
            step.move.leaving is not None
            and step.samples.weights.any()
            and step.samples.explicit.any()
        ):
            # The least change is a sum Σ λⱼyⱼyⱼᵀ whose λ is orthogonal to every linear function.
            Y, change = step.samples.offsets, step.samples.hessian - before.samples.hessian
            conditions = np.vstack([np.einsum("ji,jk->ikj", Y, Y).reshape(16, 9), np.ones(9), Y.T])
            target = np.r_[change.ravel(), np.zeros(5)]
            assert conditions @ np.linalg.lstsq(conditions, target, rcond=None)[0] == pytest.approx(
                target, abs=1e-7
            )
            checked += 1
    assert checked > 5


def test_one_point_changes_at_a_time_and_the_radii_keep_their_order(run):
    for before, step in pairwise([run.initial, *run.steps]):
        assert (step.samples.values != before.samples.values).sum() <= 1
        assert step.radius >= step.rho and before.rho >= step.rho and before.fx >= step.fx
    assert run.steps[-1].nfev == run.nfev


def test_the_first_points():
    f = "(x - 5)^2 + (y + 5)^2"
    assert onl.uobyqa(f, [0, 0], rho_beg=0.5).initial.samples.offsets.tolist() == [
        [0, 0],
        [0.5, 0],
        [1, 0],
        [0, 0.5],
        [0, -0.5],
        [0.5, -0.5],
    ]
    assert onl.newuoa(f, [0, 0], npt=6).initial.samples.offsets.tolist() == [
        [0, 0],
        [1, 0],
        [0, 1],
        [-1, 0],
        [0, -1],
        [1, -1],
    ]


def test_the_accurate_step_meets_the_conditions_for_a_global_minimiser():
    rng = np.random.default_rng(0)
    for case in range(400):
        n, radius = rng.integers(1, 7), 10 ** rng.uniform(-2, 2)
        root, g = rng.normal(size=(n, n)), rng.normal(size=n)
        H = root + root.T if case % 2 else root @ root.T
        lowest, axis = np.linalg.eigh(H)[0][0], np.linalg.eigh(H)[1][:, 0]
        g = [g, g - (g @ axis) * axis, 0 * g][case % 3]  # the last two make the hard case
        d = minimise_in_ball(g, H, radius)[0]
        mu = -(g + H @ d) @ d / (d @ d) if d.any() else 0
        assert (H + mu * np.eye(n)) @ d == pytest.approx(-g, abs=1e-8 * (1 + radius))
        assert mu >= max(0, -lowest) - 1e-8 and np.linalg.norm(d) <= radius * (1 + 1e-12)
        assert mu < 1e-8 or np.linalg.norm(d) == pytest.approx(radius)


def test_the_search_along_the_boundary_comes_close_to_the_best_step():
    rng, shares = np.random.default_rng(1), []
    for _ in range(200):
        root, g = rng.normal(size=(6, 6)), rng.normal(size=6)
        H = root + root.T
        d, best = truncated_step(g, lambda v, H=H: H @ v, 1)[0], minimise_in_ball(g, H, 1)[0]
        assert np.linalg.norm(d) <= 1 + 1e-12
        shares.append((g @ d + d @ H @ d / 2) / (g @ best + best @ H @ best / 2))
    assert np.median(shares) > 0.98 and min(shares) > 0.4


def test_a_geometry_step_makes_the_lagrange_function_large_and_the_rescue_its_denominator():
    model, rng = onl.newuoa(rosen, START, max_iter=30).steps[-1].samples, np.random.default_rng(2)
    t, reach = int(model.distances.argmax()), 0.05
    cloud = rng.normal(size=(1500, 4))
    cloud *= reach / np.linalg.norm(cloud, axis=1, keepdims=True)

    def sigma(d):
        return model.inverse.denominators(model.entry(d))[t]

    d = geometry.large_lagrange(model, t, reach).d
    assert abs(model.lagrange_values(d)[t]) > 0.9 * max(
        abs(model.lagrange_values(c)[t]) for c in cloud
    )
    rescued = geometry.large_denominator(model, t, min(cloud, key=sigma))
    assert sigma(rescued) > 0.8 * max(map(sigma, cloud)) and np.linalg.norm(
        rescued
    ) == pytest.approx(reach)


def test_a_ruined_inverse_is_rebuilt():
    model = onl.newuoa(rosen, START, max_iter=5).steps[-1].samples
    d, t = np.full(4, 0.1), int(model.distances.argmax())
    value = rosen(model.points[model.best] + d)
    rebuilt = model.replaced(t, d, value, 0, model.entry(d)._replace(beta=-1e9))
    fresh, _ = kkt_inverse(rebuilt.offsets)
    assert assembled(rebuilt.inverse, 1) == pytest.approx(fresh, abs=1e-8 * np.abs(fresh).max())


def test_a_model_with_a_wild_hessian_is_given_up():
    run = onl.newuoa(onl.problems.mgh("Penalty I"), max_evals=400)
    resets = [
        s
        for b, s in pairwise(run.steps)
        if b.samples.explicit.any() and not s.samples.explicit.any()
    ]
    assert resets and run.fun < 1e-3


@pytest.mark.parametrize("method", [onl.uobyqa, onl.newuoa])
def test_a_forbidden_region_is_avoided(method):
    run = method(
        lambda x: x[0] - math.log(x[0]) + (x[1] - 2) ** 2 if x[0] > 0 else math.inf, [0.5, 0]
    )
    assert run.success and run.x == pytest.approx([1, 2], abs=1e-4)


def test_a_long_run_keeps_a_bounded_record():
    run = onl.newuoa(onl.problems.mgh(21, n=100), max_iter=300)
    assert run.nit == 300 and len(run.steps) < 60


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: onl.newuoa(rosen, START, npt=5), "from 6 to 15"),
        (lambda: onl.newuoa(rosen, [1e20, 1]), "large enough to change x"),
        (lambda: onl.uobyqa(rosen, np.ones(100)), "Use newuoa"),
    ],
)
def test_wrong_arguments(call, words):
    with pytest.raises(onl.InputError, match=words):
        call()


@pytest.mark.parametrize(("method", "radii"), [(onl.uobyqa, 2), (onl.newuoa, 4)])
def test_a_point_at_just_the_greatest_distance_allowed_may_stay(method, radii):
    shares = []
    for start in np.random.default_rng(0).normal(size=(60, 3)):
        for before, step in pairwise(method(rosen, start, tol=1e-3).steps):
            if step.move.kind == "geometry":
                limit = radii * (step.rho if method is onl.uobyqa else step.radius)
                shares.append(before.samples.distances[step.move.leaving] / limit)
    assert min(shares) > 1 + 1e-12
