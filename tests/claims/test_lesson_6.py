"""What lesson 6 says of its runs, and that its words are enough to carry the methods out."""

import inspect
import itertools
import math
import re

import nbformat
import numpy as np
import powell_by_the_lesson as by_hand
import pytest
from numpy.linalg import norm
from numpy.testing import assert_allclose
from reader import NOTEBOOKS, Reader

import onl_course as onl
from onl_course.core.result import transitions
from onl_course.lessons import folded
from onl_course.lessons import interpolation as figures

METHODS = {"uobyqa": by_hand.Uobyqa, "newuoa": by_hand.Newuoa}
FIVE = [(1, 0), (0, 1), (-1, 0), (0, -1), (0.6, 0.8)]


@pytest.fixture
def reader():
    return Reader(6)


@pytest.fixture
def panels(reader, monkeypatch):
    """Runs a figure's cell, and gives what it would draw."""
    monkeypatch.setattr(figures, "figure", list)
    return reader.runs


def shape(panel, label):
    return next(s.xy for s in panel.shapes if s.style.label == label)


def valley(seed, n):
    rng = np.random.default_rng(seed)
    A, centre = rng.normal(size=(n + 1, n)), 2 * rng.normal(size=n)
    return lambda x: np.cosh(A @ (x - centre)).sum()


def follow(name, f, start, most, **options):
    """Works the lesson's rules beside the library's run. Gives the rules that were needed."""
    run = onl.METHODS[name](f, start, tol=1e-3, **options)
    paper = METHODS[name](f, start, 1.0, 1e-3, options.get("npt"))
    assert_allclose(paper.Y, run.initial.samples.points)
    kinds = itertools.chain(paper.iterations(), ["finish"])
    for kind, step in zip(kinds, run.steps[:most], strict=False):
        assert kind == step.move.kind
        if kind == "finish" or paper.met_a_tie:
            break
        model = step.samples
        assert_allclose(paper.Y, model.points, rtol=0, atol=1e-3 * step.rho)
        assert_allclose([paper.radius, paper.rho], [step.radius, step.rho], rtol=1e-3)
        assert (paper.best, paper.count) == (model.best, step.nfev)
        assert norm(paper.p.B - model.hessian) <= 1e-3 * norm(model.hessian)
        paper.rules_used.add(kind)
    return paper.rules_used


def test_the_rules_that_the_tests_work_are_the_lessons(reader):
    reader.reads(
        r"take $y_0 + 2\rho e_i$. If not, set $s_i = -1$ and take $y_0 - \rho e_i$",
        r"If $\|d\| < \rho/2$, it is too short",
        r"$\|d\|/2$ if $r \le 0.1$, $\max(\Delta/2, \|d\|)$ if $0.1 < r \le 0.7$",
        r"$\max(\Delta, 1.25\|d\|, \|d\| + \rho)$. If that is at most $1.5\rho$, make it $\rho$",
        r"$|\ell_j(y^+)| \max(1, \|y_j - x^+\|/\rho)^3$",
        "$x$ must stay, and a point leaves only if it scores over 1",
        r"if $f$ fell, or $\|d\| > 2\rho$, or the point that left was more than $2\rho$ from $x$",
        r"If the farthest point $y_t$ is more than $2\rho$ from $x$",
        r"If $\|d\| > \rho$, go to step 1",
        r"set $\Delta = \rho/2$, divide $\rho$ by 10",
        "at least $m + 10$ evaluations",
        r"$K \|y_j - x\|^3 \max|\ell_j| > b_1 \rho^2/2$",
        r"if $\rho \le 16\varepsilon$, and otherwise $\sqrt{\rho\varepsilon}$ if $\rho \le 250",
        r"A short step divides $\Delta$ by 10",
        r"If $r > 0.7$, the new $\Delta$ is $\max(\Delta/2, 2\|d\|)$",
        r"$\sigma_j \max\bigl(1, \|y_j - x^+\|/\max(\Delta/10, \rho)\bigr)^6$",
        r"from step 1 if $r \ge 0.1$",
        r"exceeds $4\Delta$",
        r"$\max\bigl(\min(D/10, \Delta/2), \rho\bigr)$",
        r"only if $\Delta = \rho$, $\|d\| \le \rho$, and the step was short or had $r \le 0$",
        r"after $n$ legs, or when $\|h\| \le \|g\|/100$, or when a leg gains at most 1%",
        "50 equally spaced angles",
        r"up to $\max(1, n - k)$ turns",
        "stop when one gains at most 10%",
        r"$|e| \le \kappa\rho^2/8$",
        r"\|x - \text{base}\|^2/1000",
        "at most a third as long as the model's, for three such exchanges in a row",
    )


@pytest.mark.parametrize(
    ("name", "special"),
    [("uobyqa", {"none leaves", "harmless"}), ("newuoa", {"slide", "accurate", "reset"})],
)
def test_the_lessons_words_give_the_librarys_iterations(name, special):
    # Round-off grows along a run, and parts the two in the end.
    cases = itertools.product(range(10), (2, 3))
    used = [follow(name, valley(seed, n), np.zeros(n), most=50) for seed, n in cases]
    assert set.union(*used) >= {"trust region", "geometry", "lower rho", *special}


@pytest.mark.parametrize("n", [2, 3, 4, 5])
def test_newuoas_first_points_and_model_for_each_m(reader, n):
    reader.reads("Only the first $m - n - 1$ axes", "Neighbouring axes come first")
    f, rho, y0 = valley(n, n), 0.5, np.zeros(n)
    axes = rho * np.eye(n)
    ahead, behind = (np.array([f(side * e) for e in axes]) for side in (1, -1))
    for m in range(n + 2, (n + 1) * (n + 2) // 2 + 1):
        model = onl.newuoa(f, y0, rho_beg=rho, npt=m, max_iter=1).initial.samples
        assert_allclose(by_hand.Newuoa(f, y0, rho, 1e-3, m).Y, model.points)
        both = np.arange(n) < m - n - 1
        g = np.where(both, (ahead - behind) / (2 * rho), (ahead - f(y0)) / rho)
        B = np.diag(both * (ahead - 2 * f(y0) + behind) / rho**2)
        for y in model.points[2 * n + 1 :]:
            i, j = np.flatnonzero(y)
            u, v = (y[k] * np.eye(n)[k] for k in (i, j))
            B[i, j] = B[j, i] = (f(y) - f(u) - f(v) + f(y0)) / (y[i] * y[j])
        assert norm(model.hessian - B) <= 1e-9 * norm(B)
        assert norm(model.gradient - g - B @ model.points[model.best]) <= 1e-9 * norm(g)


def test_our_threshold_spends_less_on_geometry_than_powells(reader, monkeypatch):
    reader.reads(r"Powell has $2\Delta$ here. Ours spends fewer evaluations on geometry")

    def spent():
        runs = [onl.newuoa(valley(seed, 3), np.zeros(3), tol=1e-3) for seed in range(8)]
        return sum(step.move.kind == "geometry" for run in runs for step in run.steps)

    ours = spent()
    monkeypatch.setitem(inspect.unwrap(onl.newuoa).__globals__, "FAR", 2)
    assert ours < spent()


def first_iteration(name, run, f):
    paper = METHODS[name](f, run.initial.samples.points[0], 1.0, 1e-6)
    g, B = paper.p.g, paper.p.B
    assert next(paper.iterations()) == "trust region"
    (step,) = run.steps
    assert_allclose(paper.Y, step.samples.points, atol=1e-9)
    assert_allclose(paper.last_scores, step.move.choice.scores)
    assert_allclose(paper.p.g, step.samples.gradient, atol=1e-9)
    assert_allclose(paper.p.B, step.samples.hessian, atol=1e-9)
    assert paper.radius == pytest.approx(step.radius)
    return g, B, step


def test_uobyqas_worked_iterations(reader):
    reader.reads(
        "$p = 4x_1^2 - 2x_1x_2 + 2x_2^2 - 9x_1 - 3x_2$",
        r"$d = (0.5, 0.5)$, which fits. It predicts a fall of 1 and gains 1.375, so $\Delta$ grows "
        "to 1.7071. The point $(0, 0)$ has the highest score, 9.5459",
        r"With $e = -0.375$ and $\ell_0(y^+) = 1$",
        "a step that ends on the edge",
    )

    def f(v):
        return v[0] ** 3 + v[0] ** 2 - 2 * v[0] * v[1] + 2 * v[1] ** 2 - 7 * v[0] - 3 * v[1]

    reader.runs("first = onl.uobyqa", "to_the_edge =")
    g, B, step = first_iteration("uobyqa", reader.names["first"], f)
    assert_allclose([g, *B], [(8 - 2 - 9, -2 + 4 - 3), (8, -2), (-2, 4)])
    move = step.move
    assert_allclose([*move.trial, move.predicted, move.ratio], [1.5, 1.5, 1, 1.375])
    assert (move.leaving, move.choice.tau[0]) == (0, pytest.approx(1))
    assert_allclose([step.radius, move.choice.scores[0]], [1.7071, 9.5459], atol=5e-5)

    def second(v):
        return v[0] ** 3 + 2 * v[1] ** 2 + v[0] * v[1] - 3 * v[0]

    step = first_iteration("uobyqa", reader.names["to_the_edge"], second)[2]
    assert norm(step.move.sought.d) == pytest.approx(1)


def test_newuoas_worked_iteration(reader):
    reader.reads(
        r"$(0, 1)$, where $g = (-2, -1)$ and $B = \operatorname{diag}(4, 2)$. Two legs",
        r"give $d = (0.5, 0.5)$. The ratio is 0.5, and $\Delta$ stays at 1. With $\beta = 0.5625$, "
        "the point $(0, -1)$ has the highest score, 115.8574",
        "$e = 0.375$ then gives the model its first mixed term, $B_{12} = 0.3333$",
    )

    def f(v):
        return v[0] ** 3 + 2 * v[0] ** 2 + v[0] * v[1] + v[1] ** 2 - 3 * v[0] - 3 * v[1]

    reader.runs("first = onl.newuoa")
    g, B, step = first_iteration("newuoa", reader.names["first"], f)
    assert_allclose([g, *B], [(-2, -1), (4, 0), (0, 2)], atol=1e-12)
    move = step.move
    assert (len(move.sought.legs), move.leaving, step.radius) == (2, 4, 1)
    error = move.predicted * (1 - move.ratio)
    found = [*move.trial, move.ratio, move.choice.beta, move.choice.scores[4], error]
    assert_allclose(found, [0.5, 1.5, 0.5, 0.5625, 115.8574, 0.375], atol=5e-5)
    assert step.samples.hessian[0, 1] == pytest.approx(1 / 3)


def test_a_fold_hides_the_working_and_shows_the_result():
    solution = onl.explain(onl.interpolate("x^3", [0, 1, 2]))
    inside, outside = str(folded(solution, "Working")).split("\n\n</details>")
    assert outside.startswith("\n\n**Result.**")
    assert inside + outside == f"<details><summary>Working</summary>\n\n{solution}"


def test_the_two_flights(reader, panels):
    reader.reads("rises 30 metres and lands at about 96", "rises 10 metres and lands at about 87")
    (panel,) = panels("figures.path")
    ends = [shape(panel, name).max(axis=0) for name in ("45°, no spin", "flat, much spin")]
    assert_allclose(ends, [(96, 30), (87, 10)], atol=1)


def test_the_first_interpolants(reader):
    reader.reads("its value, its gradient and the entries of its Hessian", "the two axes do it")
    reader.runs("triangle = ")
    # The book's interpolant is 13x₁² - 7x₁ - 9x₂² + 5x₂.
    assert reader.runs('basis="taylor"') == (13 - 7 - 9 + 5, 26 - 7, -18 + 5, 26, -18, 0)
    assert_allclose(onl.interpolate([0, 0, 0, 0, 1, 0], reader.names["triangle"])([3, 5]), 15)
    reader.reads(r"$\ell_0 = (x - 1)(x - 3)/3$", "so the model leaves it out")
    assert_allclose(onl.interpolate([1, 0, 0], [0, 1, 3])(7), 8)
    assert str(reader.runs("cross = ")).endswith("$p = y + x^{2}$")
    assert not reader.runs("onl.poisedness([(5, 0)").poised


def test_the_pictured_lagrange_polynomials_are_zero_on_two_lines(reader):
    reader.reads("zero along two crossing lines through the other five points")
    for sixth in ((0.7, 0.7), (0.6, 0.8)):
        points = [(0, 0), *FIVE[:4], sixth]
        ell = onl.interpolate([0, 0, 0, 0, 0, 1], points)
        assert ell([3, 5]) == pytest.approx(15 / math.prod(sixth))


def test_good_and_bad_geometry(reader, panels):
    reader.reads("Λ is 1.5", "Λ is 66.5 and the model's contours are circles", "useless")
    titles = [panel.title for panel in panels("figures.geometry")]
    assert [title.split(",")[0] for title in titles] == ["Λ = 1.5", "Λ = 66.5"]
    good, bad = (float(title.split()[-1]) for title in titles)
    assert bad > 10 * good
    p = onl.interpolate("(x - 0.3)^2 + 3y^2 + xy + x^2y", [*FIVE, (-0.7, 0.7)])
    bends = [p(v) + p(-v) - 2 * p(0 * v) for v in np.array(FIVE, dtype=float)]
    assert np.ptp(bends) < 0.2 * np.abs(bends).max()


def test_sliding_the_sixth_point(reader):
    reader.reads("roughly as one over the distance to the circle", "between 1 and 1.46")
    hands = reader.explores("explore(onl.poisedness")
    assert hands.result.Lambda == pytest.approx(1.46, abs=0.005)

    def at(x):
        return hands.sets(x=x)

    hands.sets(y=-0.6)
    assert not at(-0.8).poised
    hands.sets(y=0)
    assert at(0.2).Lambda < 1.5 * at(0).Lambda
    for x in (0.8, 0.9, 0.95, 0.99, 1.01, 1.05):
        assert 0.4 < at(x).Lambda * abs(1 - x) < 1.2
    assert at(1.2).Lambda < at(1.05).Lambda
    inside, outside = (onl.interpolate([0] * 5 + [1], [*FIVE, (x, 0)]) for x in (0.9, 1.1))
    assert inside([0, 0]) > 0 > outside([0, 0])


def test_the_two_constrained_minimisers(reader, panels):
    reader.reads(r"$u = (2, 1)$ and $\lambda = 4$", r"$\lambda = 3$ gives $(0.6, 0.8)$")
    line, disc = (shape(panel, "lowest allowed point")[0] for panel in panels("multipliers"))
    u = np.linspace(0, 3, 301)
    assert u[np.argmin(u**2 + 2 * (3 - u) ** 2)] == line[0] == 3 - line[1] == 2
    d, multiplier = by_hand.lowest_in_ball(np.array([-3, -8]), np.diag([2, 7]), 1)
    assert_allclose([*d, multiplier], [*disc, 3])


def test_the_two_kinds_of_step(reader):
    reader.reads("goes downhill within a circle", "removes the farthest sample point")
    reader.runs("demonstration =")
    moves = [(old, new) for _, old, new in transitions(reader.names["demonstration"])]
    old, new = next((a, b) for a, b in moves if b.move.ratio > 0.1 and b.move.radius > 1.5 * a.rho)
    assert new.fx < old.fx and new.move.leaving is not None
    old, new = next((a, b) for a, b in moves if b.move.kind == "geometry")
    assert new.move.leaving == old.samples.distances.argmax()
    assert norm(new.move.trial - old.x) == pytest.approx(old.rho)


def test_uobyqas_explorer(reader):
    reader.reads("only a rough likeness", "nearly coincide", "but it costs evaluations")
    hands = reader.explores("explore(onl.uobyqa")

    def misfit(step):
        x, y = step.x
        H = np.array([[1200 * x * x - 400 * y + 2, -400 * x], [-400 * x, 200]])
        return norm(step.samples.hessian - H) / norm(H)

    run = hands.result
    assert misfit(run.initial) > 0.1 and misfit(run.steps[-1]) < 0.02
    assert_allclose(run.x, [1, 1], atol=1e-3)
    reader.reads("the step goes down it to the edge of the trust region")
    assert norm(run.steps[0].move.sought.d) == pytest.approx(0.5)
    small = hands.sets(rho_beg=0.01)
    assert misfit(small.initial) < misfit(run.initial) / 10 and small.nfev > run.nfev


def test_the_hessian_never_gets_worse(reader, panels):
    reader.reads("from 5.3 to about 0.4, and never rises")
    errors = panels("figures.least_change")[0].shapes[0].xy[:, 1]
    assert len(errors) == 41 and np.diff(errors).max() < 1e-9
    assert_allclose(errors[[0, -1]], [5.3, 0.4], atol=0.05)


def test_the_choice_of_m(reader, panels):
    reader.reads("The fewest, n + 2, cost most", "about level with 2n + 1 up to 8 variables")
    (panel,) = panels("figures.choice_of_m")
    counts = {s.style.label: s.xy[:, 1] for s in panel.shapes if s.style.label}
    few, usual, full = counts.values()
    assert (few > np.maximum(usual, full)).all()
    assert_allclose(full[:2], usual[:2], rtol=0.25)
    assert usual[2] < full[2]


def test_newuoas_explorer(reader):
    reader.reads("It is 6, and 4 needs about twice as many or more", "hardly ever the winner")
    hands = reader.explores("explore(onl.newuoa")
    run = hands.result
    reader.reads("upright elliptical contours", "its step lands on the wall")
    B = run.initial.samples.hessian
    assert B[0, 1] == pytest.approx(0, abs=1e-9) and (B.diagonal() > 0).all()
    assert run.steps[0].move.f_trial > run.initial.fx
    assert_allclose(run.x, [1, 1], atol=0.01)
    four, five, six = (hands.sets(npt=m).nfev for m in (4, 5, 6))
    assert six < five and four > 1.8 * six
    counts = [
        [onl.newuoa(onl.problems.rosenbrock, rho_beg=r, tol=1e-3, npt=m).nfev for m in (5, 6)]
        for r in 10 ** np.arange(-2, 0.5, 0.2)
    ]
    assert np.mean([five < six for five, six in counts]) < 0.1


def test_rosenbrock_beside_the_book(reader, panels):
    reader.reads(
        "UOBYQA at about 125 evaluations", "NEWUOA at about 160", "Most of the evaluations"
    )
    panels("figures.beside_the_book")
    for run, about in zip(reader.names["runs"].values(), (125, 160), strict=True):
        assert run.nfev == pytest.approx(about, rel=0.2) and run.fun < 1e-18
        assert next(step.nfev for step in run.steps if step.fx < 1e-4) > run.nfev / 2
    reader.reads("far faster than in any direct search")
    for search in (onl.nelder_mead, onl.hooke_jeeves, onl.mads):
        assert search(onl.problems.rosenbrock, tol=1e-12, max_evals=160).fun > 1e-12


def test_table_5_3(reader):
    reader.reads("Five of them are finished in fewer than the 5151", "two and three thousand")
    rows = re.findall(r"\| (\d\d), [^|]+\| (\d+) \| (\S+) \|", reader._text)
    assert len(rows) == 13 and sum(int(count) < 5151 for _, count, _ in rows) == 5
    script = (NOTEBOOKS.parent / "benchmarks" / "table_5_3.py").read_text(encoding="utf-8")
    for number, count, least in rows:
        printed = re.search(rf"{number}: \({count}, (\S+)\)", script)[1]
        assert f"{float(printed):.2e}" == least
    reader.reads("onl.newuoa(onl.problems.mgh(30, n=100), rho_beg=0.2)")
    run = onl.newuoa(onl.problems.mgh(30, n=100), rho_beg=0.2)
    assert run.success and 2000 < run.nfev < 3000


def test_a_kink(reader, capsys):
    reader.reads("NEWUOA never gets below it", "about one seed in three", "below one in ten")
    reader.runs("def kinked")
    assert re.findall(r"f = (\S+)", capsys.readouterr().out) == ["2.0", "0.0", "2.0"]
    assert reader.names["stopped"].success and reader.names["stopped"].fun == 2

    def narrow(x):
        return abs(x[0] - 1) + 10 * abs(np.diff(x)).sum()

    wide, thin = (
        np.mean([onl.mads(f, [-1, -1, -1], seed=seed).fun < 1.99 for seed in range(100)])
        for f in (reader.names["kinked"], narrow)
    )
    assert 0.25 < wide < 0.42 and 0 < thin < 0.1


@pytest.mark.parametrize("method", [onl.uobyqa, onl.newuoa])
def test_noise_ends_a_run_in_good_order_short_of_the_minimiser(reader, method):
    reader.reads("Noise does the same")
    for seed in range(5):
        noise = np.random.default_rng(seed).normal
        run = method(lambda x, noise=noise: (x - 0.3) @ (x - 0.3) + 0.01 * noise(), [2, 3])
        assert run.success and norm(run.x - 0.3) > 1e-3


def test_noise_hurts_bfgs_more(reader):
    reader.reads("With noise BFGS would fall behind")
    for seed in range(5):
        noise = np.random.default_rng(seed).normal

        def f(x, noise=noise):
            return (x[0] ** 2 + 5 * x[1] ** 2) * (1 + 0.001 * noise())

        assert norm(onl.quasi_newton(f, [2, 3], max_evals=60).x) > norm(
            onl.newuoa(f, [2, 3], max_evals=60).x
        )


def test_the_whole_course(reader, monkeypatch):
    reader.reads(
        "NEWUOA leads on small budgets, and UOBYQA ends highest. Nelder-Mead and BFGS end below "
        "them, then MADS, and the trust-region method far below",
        "a Hessian by differences costs about $2n^2$ values",
    )
    monkeypatch.setattr(onl, "plot", lambda comparison: comparison)
    shares = reader.runs("field = ").data_profile([4, 5, 18, 20])
    leaders = [max(shares, key=lambda name: shares[name][k]) for k in range(4)]
    assert leaders == ["NEWUOA", "NEWUOA", "UOBYQA", "UOBYQA"]
    order = sorted(shares, key=lambda name: -shares[name][-1])
    assert order[1] == "NEWUOA" and order[4:] == ["MADS", "trust region"]
    assert shares["trust region"][-1] < shares["MADS"][-1] / 3
    reader.reads("BFGS and Nelder-Mead need larger budgets to do as well as NEWUOA")
    patient = {name: reader.names["field"][name] for name in ("BFGS", "Nelder-Mead")}
    later = onl.compare(patient, onl.problems.MGH[::2], budget=50, tau=1e-3, progress=False)
    assert all(share[0] >= shares["NEWUOA"][-1] for share in later.data_profile([50]).values())
    run = onl.trust_region(lambda x: (x**4).sum(), np.arange(10.0), max_iter=5)
    assert run.nfev / run.nhev == pytest.approx(200, rel=0.3)


def test_the_keys_of_the_exercises_on_powells_methods():
    key = {"np": np, "onl": onl}
    path = NOTEBOOKS.parent / "solutions" / "06_interpolation.ipynb"
    for cell in nbformat.read(path, as_version=4).cells:
        if re.search("(least_pipe|uobyqa_ratio|ball_multiplier|sixth_point) = ", cell.source):
            exec(cell.source, key)

    assert_allclose(key["best_first_point"], by_hand.Uobyqa(key["pipe_length"], [1, 1], 1, 1).x)
    assert_allclose(key["place_for_well"], [18 / 7, 72 / 35], atol=1e-5)  # the diagonals cross
    assert_allclose(key["least_pipe"], math.sqrt(41) + math.sqrt(34))

    def f(v):
        return v[0] ** 3 + (v[0] + v[1]) ** 2 - 7 * v[0]

    paper = by_hand.Uobyqa(f, [0, 0], 1, 1e-6)
    Y, x, p = paper.Y.copy(), paper.x, paper.p
    next(paper.iterations())
    ratio = (f(x) - f(paper.x)) / (f(x) - p(paper.x - x))
    found = Y, p.g, p.B, paper.x, ratio, paper.radius, Y[paper.best]
    names = "points", "gradient", "hessian", "trial", "ratio", "radius", "leaving"
    for name, value in zip(names, found, strict=True):
        assert_allclose(key[f"uobyqa_{name}"], value, atol=1e-9)

    kkt = [[2, 0, 0, -1], [0, 2, 0, -2], [0, 0, 4, -2], [1, 2, 2, 0]]
    assert_allclose(np.dot(kkt, [*key["lowest_on_plane"], key["plane_multiplier"]]), [0, 0, 0, 7])
    d, multiplier = by_hand.lowest_in_ball(np.array([-4, 6]), np.diag([-1, 4]), 1)
    assert_allclose([*key["lowest_in_ball"], key["ball_multiplier"]], [*d, multiplier])

    def g(v):
        return v[0] ** 3 + v[0] ** 2 + 3 * v[0] * v[1] + 2 * v[1] ** 2 - 3 * v[0] + v[1]

    four, five, six = (by_hand.Newuoa(g, [0, 0], 1, 1e-6, m) for m in (4, 5, 6))
    for name, paper in (("model_from_four", four), ("model_from_five", five)):
        python = re.sub(r"(\d)([xy])", r"\1*\2", key[name]).replace("^", "**")
        assert_allclose(eval(python, {"x": 3, "y": 7}), paper.p([3, 7] - paper.x))
    assert_allclose(key["sixth_point"], six.Y[5])
