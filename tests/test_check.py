"""The hand check. Its "students" here are written apart from the library's recipes."""

import math

import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

import onl_course as onl

CURVE, PLANE = "e^x - 3x + sin(x)", "x^2 + 2y^2 + xy + sin(x) - 3y + x^4/10"


def curve(x, sin=math.sin):
    return math.exp(x) - 3 * x + sin(x)


def plane(v):
    x, y = v
    return x * x + 2 * y * y + x * y + math.sin(x) - 3 * y + x**4 / 10


def gradient(v):
    x, y = v
    return np.array([2 * x + y + math.cos(x) + 0.4 * x**3, 4 * y + x - 3])


def golden_student(r, a, b, f=curve, A=0.3819660113, B=0.6180339887, keeps=lambda f3, f4: f3 < f4):
    x1, x2 = r(a), r(b)
    x3, x4 = (r(x1 + r(r(c) * (x2 - x1))) for c in (A, B))
    while True:
        if keeps(r(f(x3)), r(f(x4))):
            x2, x4, x3 = x4, x3, r(x1 + r(r(A) * (x4 - x1)))
        else:
            x1, x3, x4 = x3, x4, r(x3 + r(r(B) * (x2 - x3)))
        yield {"x1": x1, "x2": x2, "x3": x3, "x4": x4, "f3": r(f(x3)), "f4": r(f(x4))}


def dsc_student(r, x, delta, f=curve, M=0.5, two=2, grow=2):
    while True:
        way = 1 if r(f(r(x + delta))) <= r(f(x)) else -1 if r(f(r(x - delta))) <= r(f(x)) else 0
        walk, stride = [x, r(x + way * delta)], way * delta
        while way and r(f(walk[-1])) <= r(f(walk[-2])):
            stride *= grow
            walk.append(r(walk[-1] + stride))
        triple = sorted(walk[-3:]) if way else [r(x - delta), x, r(x + delta)]
        if way and grow == 2:
            a, b, c, m = *walk[-3:], r((walk[-2] + walk[-1]) / 2)
            triple = sorted([a, b, m] if r(f(b)) <= r(f(m)) else [b, m, c])
        (f1, f2, f3), spacing = (r(f(p)) for p in triple), r(triple[1] - triple[0])
        if abs(f3 - 2 * f2 + f1) < 1e-12:
            return
        x = r(triple[1] + spacing * r((f1 - f3) / (two * (f3 - 2 * f2 + f1))))
        yield {"triple": triple, "x": x, "f": r(f(x))}
        delta = r(M * delta)


def gradient_student(r, x, h, up=2, down=0.5, way=-1):
    x = r(x)
    while True:
        trial = r(x + way * r(h * r(gradient(x))))
        better = r(plane(trial)) < r(plane(x))
        x, h = (trial, r(h * up)) if better else (x, r(h * down))
        yield {"trial": trial, "f_trial": r(plane(trial)), "h": h, "x": x}


def armijo_student(r, x, direction, mu=0.1, halves=True):
    x = r(x)
    while True:
        g = r(gradient(x))
        row, alpha = direction(x, g), 1
        d = row["d"]
        while (
            halves
            and alpha > 0.01
            and r(plane(r(x + alpha * d))) > r(r(plane(x)) + mu * alpha * r(g @ d))
        ):
            alpha /= 2
        if alpha < 0.01 or not g @ d < 0:
            return
        x = r(x + alpha * d)
        yield row | {"alpha": r(alpha), "x": x, "f": r(plane(x))}


def newton_student(r, x, mixed=1, solves=True, **search):
    def direction(x, g):
        a, b, c = r(2 - math.sin(x[0]) + 1.2 * x[0] ** 2), mixed, 4
        m = r(b / a)
        d2 = r(r(-g[1] + m * g[0]) / r(c - m * b))
        return {
            "d": np.array([r((-g[0] - b * d2) / a), d2])
            if solves
            else r(-np.array([[a, b], [b, c]]) @ g)
        }

    return armijo_student(r, x, direction, **search)


def bfgs_student(r, x, update="bfgs", **search):
    H, last = np.eye(2), None

    def direction(x, g):
        nonlocal H, last
        if last and update and (sy := r((s := r(x - last[0])) @ (y := r(g - last[1])))):
            left, Hy = r(np.eye(2) - np.outer(s, y) / sy), r(H @ y)
            kept = left @ H @ left.T if update == "bfgs" else H - np.outer(Hy, Hy) / (y @ Hy)
            H = r(r(kept) + r(np.outer(s, s) / sy))
        last = x, g
        return {"H": H, "d": r(-H @ g)}

    return armijo_student(r, x, direction, **search)


def nelder_mead_student(r, x, counted=2, gamma=2, side=1):
    def f(v):
        return r(plane(v))

    simplex = sorted(r(np.vstack([x, x + np.eye(2)])), key=f)
    while True:
        best, second, worst = simplex
        centroid = r(np.mean(simplex[:counted], axis=0))
        new = xr = r(2 * centroid - worst)
        if f(xr) < f(best):
            new = trial if f(trial := r(centroid + gamma * (xr - centroid))) < f(best) else xr
        elif f(xr) >= f(second):
            new = r(centroid + side * ((xr if f(xr) < f(worst) else worst) - centroid) / 2)
        if f(new) >= f(second):
            second, new = r((best + second) / 2), r((best + worst) / 2)
        simplex = sorted([best, second, new], key=f)
        yield {"centroid": centroid, "xr": xr, "fr": f(xr), "simplex": np.array(simplex)}


CASES = {
    "golden": (
        lambda x: onl.golden_section(CURVE, (x[0] - 3, x[1] + 4)),
        lambda r, x, **k: golden_student(r, x[0] - 3, x[1] + 4, **k),
    ),
    "dsc": (
        lambda x: onl.dsc(CURVE, x[0], delta=0.5, M=0.5),
        lambda r, x, **k: dsc_student(r, r(x[0]), 0.5, **k),
    ),
    "gradient": (
        lambda x: onl.gradient_method(PLANE, x, h=0.2, max_iter=3),
        lambda r, x, **k: gradient_student(r, x, 0.2, **k),
    ),
    "newton": (lambda x: onl.safeguarded_newton(PLANE, x, mu=0.1), newton_student),
    "bfgs": (lambda x: onl.quasi_newton(PLANE, x, mu=0.1), bfgs_student),
    "nelder_mead": (lambda x: onl.nelder_mead(PLANE, x, max_iter=3), nelder_mead_student),
}
STARTS = st.tuples(st.integers(-25, 25), st.integers(-25, 25)).map(lambda p: np.array(p) / 10)


def attempt(name, x, decimals, count=3, **mistake):
    solve, student = CASES[name]
    work = student(lambda value: np.round(value, decimals), np.array(x, dtype=float), **mistake)
    return solve(x), [row for _, row in zip(range(count), work, strict=False)]


@pytest.mark.parametrize("name", CASES)
@given(x=STARTS, decimals=st.integers(2, 6), only=st.none() | st.integers(0, 5))
def test_honest_rounding_is_never_marked_wrong(name, x, decimals, only):
    run, rows = attempt(name, x, decimals)
    assume(rows)
    if only is not None:
        key = list(rows[0])[only % len(rows[0])]
        rows = [{key: row[key]} for row in rows]
    feedback = onl.check(run, rows, decimals=decimals)
    assert feedback.correct and feedback.first_error is None, feedback.answer()


@pytest.mark.parametrize("name", CASES)
@settings(max_examples=25)
@given(x=STARTS, decimals=st.integers(2, 6), k=st.integers(0, 1), which=st.integers(0, 5))
@example(x=np.array([2, 1.5]), decimals=2, k=1, which=1)  # a nearly flat parabola, for DSC
def test_a_slip_of_ten_allowances_is_found_where_it_was_planted(name, x, decimals, k, which):
    run, rows = attempt(name, x, decimals, count=2)
    assume(len(rows) == 2 and not onl.check(run, rows, decimals=decimals).needs_decimals)
    key = list(rows[k])[which % len(rows[k])]
    # The allowance, measured: how far random errors of half a unit, at every rounding, move it.
    half = 10.0**-decimals / 2
    exact = [row for _, row in zip(range(2), CASES[name][1](lambda v: v, x), strict=False)]
    assume(len(exact) == 2)
    spread = half
    for seed in range(40):
        shaken = CASES[name][1](lambda v, s=seed: v + half * np.sign(np.sin(1e7 * v + s)), x)
        row = [row for _, row in zip(range(2), shaken, strict=False)][k:]
        assume(row)
        spread = max(spread, np.abs(np.subtract(row[0][key], exact[k][key])).max())
    rows[k] = rows[k] | {key: np.add(rows[k][key], 10 * spread)}
    feedback = onl.check(run, rows, decimals=decimals)
    assert feedback.first_error == (k + 1, key)
    assert feedback.score == pytest.approx(1 - 1 / sum(map(len, rows)))


@pytest.mark.parametrize("decimals", [2, 4, 6, 9])
@pytest.mark.parametrize(
    ("method", "options"),
    [
        (onl.gradient_method, {"keep_worse": True, "h": 0.3}),
        (onl.steepest_descent, {"normalize": True}),
        (onl.steepest_descent, {"line_search": "wolfe"}),
        (onl.newton, {"shift": 1}),
        (onl.safeguarded_newton, {}),
        (onl.levenberg_marquardt, {"lam": 0.5}),
        (onl.levenberg_marquardt, {"variant": "damped", "delta_lam": 0.25, "lam": 1}),
        (onl.quasi_newton, {"update": "dfp"}),
        (onl.conjugate_gradient, {"variant": "polak-ribiere"}),
        (onl.trust_region, {"radius": 0.5}),
        (onl.trust_region, {"model": "bfgs", "subproblem": "truncated_cg", "radius": 4}),
        (onl.nelder_mead, {"variant": "lagarias"}),
        (onl.coordinate_search, {"order": "last-success"}),
        (onl.coordinate_search, {"poll": "complete"}),
    ],
)
@pytest.mark.parametrize("maximize", [False, True])
def test_each_methods_own_table_is_right(method, options, decimals, maximize):
    run = method(
        f"-({PLANE})" if maximize else PLANE, [2.3, -1.4], max_iter=3, maximize=maximize, **options
    )
    rows = [
        {"k": k}
        | {
            name: v if isinstance(v, str | None) else np.round(v, decimals)
            for name, v in row.items()
        }
        for k, row in run.table().rows.items()
    ]
    feedback = onl.check(run, rows, decimals=decimals)
    assert feedback.correct, feedback.answer()
    assert decimals < 6 or not feedback.needs_decimals


@pytest.mark.worked("quasi_newton", "safeguarded_newton", "dsc", having="published")
def test_published_solutions_are_accepted(case):
    run = onl.METHODS[case["method"]](case["f"], case["start"], **case["options"])
    columns = {
        name: column
        for name, column in case["published"]["per_iteration"].items()
        if name in run.table().rows[1]
    }
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    decimals = {"quasi_newton": 4, "safeguarded_newton": 5, "dsc": 3}[case["method"]]
    assert onl.check(run, rows, decimals=decimals).score == 1


def in_degrees(x):
    return curve(x, lambda angle: math.sin(math.radians(angle)))


@pytest.mark.parametrize(
    ("name", "start", "mistake", "words"),
    [
        ("golden", [1, 0], {"f": in_degrees}, "degrees"),
        ("golden", [1, 0], {"A": 1 / 3, "B": 2 / 3}, "thirds"),
        ("golden", [1, 0], {"keeps": lambda f3, f4: f3 > f4}, "wrong part"),
        ("dsc", [-2, 0], {"grow": 1}, "not doubled"),
        ("dsc", [-2, 0], {"M": 1}, "multiplied by M"),
        ("dsc", [-2, 0], {"two": 1}, "factor 2"),
        ("dsc", [-2, 0], {"f": in_degrees}, "degrees"),
        ("gradient", [2, 1], {"up": 1, "down": 1}, "not changed"),
        ("gradient", [2, 1], {"up": 0.5, "down": 2}, "wrong way"),
        ("gradient", [2, 1], {"way": 1}, "along the gradient"),
        ("newton", [2, 1], {"mixed": 0}, "mixed derivatives"),
        ("newton", [2, 1], {"solves": False}, "in place of solving"),
        ("bfgs", [2, 1], {"update": "dfp"}, "BFGS and DFP"),
        ("bfgs", [2, 1], {"update": None}, "not updated"),
        ("bfgs", [2, 1], {"halves": False}, "full step"),
        ("nelder_mead", [2, 2], {"counted": 3}, "worst vertex was counted"),
        ("nelder_mead", [3, 3], {"gamma": 3}, "expansion was measured"),
        ("nelder_mead", [-1, 0.7], {"side": -1}, "wrong side"),
    ],
)
def test_a_mistake_is_named(name, start, mistake, words):
    feedback = onl.check(*attempt(name, start, 4, **mistake), decimals=4)
    assert words in feedback.mistake and words in repr(feedback)


def test_an_ascent_direction_that_was_not_reversed():
    # At 0.5, cos has slope -0.4794 and curvature -0.8776, so Newton's step is -0.5463.
    run = onl.safeguarded_newton("cos(x)", 0.5)
    assert "not reversed" in onl.check(run, [{"d": "-0,5463"}]).mistake


def test_maximising_takes_either_sign_and_names_a_forgotten_one():
    run = onl.dsc("x(40 - 2x)^2", 5, delta=1, M=0.5, tol=0.5, maximize=True)
    for sign in (1, -1):
        assert onl.check(
            run,
            [{"f_triple": sign * np.array([4704, 4732, 4608]), "f": sign * 4740.72}],
            decimals=2,
        )
    assert not onl.check(run, [{"f": 4740.72}, {"f": -4740.74}], decimals=2)
    uphill = onl.nelder_mead("-x^2 - 2y^2", [[1, 1], [2, 1], [1, 3]], maximize=True)
    assert "sign was forgotten" in onl.check(uphill, [{"centroid": "(1,5; 2)"}]).mistake


def test_a_slip_that_is_carried_on_costs_once_and_gets_no_name():
    run, rows = attempt("gradient", [2, 1], 4, count=1)
    rows[0] = {"x": rows[0]["x"] + [0.3, 0]}
    rows += attempt("gradient", rows[0]["x"], 4, count=0)[1]
    student = gradient_student(lambda v: np.round(v, 4), rows[0]["x"], 0.4)
    feedback = onl.check(run, [*rows, next(student), next(student)], decimals=4)
    assert (feedback.first_error, feedback.mistake) == ((1, "x"), None)
    assert feedback.score == pytest.approx(8 / 9)


def test_hints_come_before_answers():
    run = onl.dsc("x(40 - 2x)^2", 5, delta=1, M=0.5, tol=0.5, maximize=True)
    feedback = onl.check(run, [{"x": "6,8"}], decimals=2)
    assert "6.68" not in repr(feedback) + feedback._repr_html_() + feedback.hint()
    assert "should be 6.68" in feedback.answer()


def test_three_equal_values_ask_for_more_decimals():
    feedback = onl.check(onl.dsc("x^2/1000 + 1/3", 0.2, delta=0.5), [{"x": 0.2}], decimals=2)
    assert feedback.first_error is None and feedback.needs_decimals and "Use more" in repr(feedback)


def test_numbers_as_students_type_them():
    run = onl.nelder_mead("x^2 + 2y^2", [[1, 1], [2, 1], [1, 3]])
    row = {
        "centroid": "(3/2; 1)",
        "xr": "(2, −1)",
        "fr": " 6,0 ",
        "move": "Contract  Outside",
        "trial": "",
        "simplex": "(1, 1) (2, 1) (1,75; 0)",
    }
    assert onl.check(run, [row]).score == 1


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([{"centriod": 1}], "Did you mean 'centroid'"),
        ([{"fr": "abc"}], "fr in iteration 1"),
        ([{"fr": "4.740,72"}], "thousands"),
        ([{"fr": "−4,740.72"}], "thousands"),
        ([{"move": "flip"}], "one of 'reflect'"),
        ([{}], "nothing to check"),
        ([1, 2], "a dict for each iteration"),
    ],
)
def test_wrong_rows(rows, words):
    with pytest.raises(onl.InputError, match=words):
        onl.check(onl.nelder_mead("x^2 + y^2", [1, 1]), rows)
