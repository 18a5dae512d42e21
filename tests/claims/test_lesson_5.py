"""What lesson 5 says of its runs, found by doing as it says."""

from collections import Counter

import numpy as np
import pytest
from pytest import approx
from reader import Reader

import onl_course as onl
from onl_course.lessons import direct_search as figures

RIDGE = onl.problems.ridge
VALLEY = "(x + y - 9)^2 + 200(x - y)^2"


@pytest.fixture
def reader():
    return Reader(5)


@pytest.fixture
def runs_behind(reader, monkeypatch):
    """The runs that a figure's cell makes with a method."""

    def runs(snippet, method):
        made = []

        def recording(*arguments, **options):
            made.append(getattr(onl, method)(*arguments, **options))
            return made[-1]

        monkeypatch.setattr(figures, method, recording)
        reader.runs(snippet)
        return made

    return runs


def dented(v):
    return v @ v / 4 + 2 - np.cos(4 * v).sum()


def test_the_oven(reader):
    reader.reads(
        "reaches only about 180 degrees; the bold one overshoots to about 255",
        "overshoots 200 degrees only slightly and then holds it",
        "The seeds 0 to 19 all reach that error. Most of it comes from the first minutes",
    )
    reader.runs("def badness")
    simulate, badness, tuned = (reader.names[n] for n in ("simulate", "badness", "tuned"))
    timid, bold, best = simulate((0.2, 0.5)), simulate((1.5, 6)), simulate(tuned.x)
    assert (timid.max(), bold.max()) == approx((180, 255), abs=5)
    assert 200 < best.max() <= 205 and best[60:] == approx(200, abs=2)
    assert best[:15] == approx(bold[:15], abs=3)
    runs = [onl.mads(badness, [0.2, 0.5], step=0.5, tol=0.001, seed=s) for s in range(20)]
    assert {round(run.fun) for run in runs} == {round(tuned.fun)} == {18}
    full_power = simulate((1e6, 0))
    assert (200 - full_power[: np.argmax(full_power >= 200)]).sum() / 121 > 0.9 * tuned.fun


def test_the_two_polls(reader, runs_behind):
    reader.reads("the third point tried is better", "one of them remembered from before")
    ((first, second, *_),) = (r.steps for r in runs_behind("figures.polls", "coordinate_search"))
    assert first.taken and len(first.visits) == 3
    assert not second.taken and sum(visit.remembered for visit in second.visits) == 1


def test_failed_polls_lie_below_the_bound(reader, runs_behind):
    reader.reads("over six powers of ten, always below the straight line of the bound")
    (run,) = runs_behind("step_and_gradient", "coordinate_search")
    failures = [step for step in run.steps if not step.taken]
    assert np.log10(failures[0].step / failures[-1].step) == approx(6, abs=0.5)
    for step in failures:
        x, y = step.x
        assert np.hypot(2 * x + y, x + 8 * y) <= (5 + 10**0.5) * step.step / 2**0.5


def test_complete_and_opportunistic_polls(reader):
    reader.reads("here both take 29", "75 evaluations against 54", "economy here, with 51")
    reader.reads(
        "from (−3.3, −1.8) to (3, 6)", "succeeds at its first point, one step to the right"
    )
    hands = reader.explores("explore(onl.coordinate_search")
    first = hands.result
    assert first.x == approx([3, 6], abs=0.05) and first.steps[0].x == approx([-2.3, -1.8])
    runs = (
        first,
        hands.sets(poll="complete"),
        hands.sets(poll="opportunistic", order="last-success"),
    )
    assert [(len(run.steps), run.nfev) for run in runs] == [(29, 54), (29, 75), (29, 51)]


def test_a_hunch(reader):
    reader.reads("about 360 iterations and the second about 35", "A wrong hunch wastes evaluations")
    reader.runs("hunch = ")
    plain, hunch = reader.names["plain"], reader.names["hunch"]
    assert (len(plain.steps), len(hunch.steps)) == approx((360, 35), rel=0.1)
    wrong = onl.pattern_search(VALLEY, [0.37, 0], tol=0.001, extra=[[1, -1], [-1, 1]])
    assert wrong.nfev > plain.nfev > 4 * hunch.nfev
    reader.reads("The next method finds the valley for itself")
    assert onl.hooke_jeeves(VALLEY, [0.37, 0], tol=0.001).nfev < plain.nfev / 2


def test_the_pattern_move(reader, runs_behind):
    reader.reads("adds one step to the right and one up", "to reach $(1, 1)$, where $f = 13$")
    (run,) = runs_behind("pattern_move", "hooke_jeeves")
    assert run.steps[2].x - run.steps[2].visits[0].x == approx([0.7, 0.7])
    (step,) = onl.hooke_jeeves("(x - 4)^2 + (y - 3)^2", [0, 0], max_iter=1).steps
    assert [*step.x, step.fx] == [1, 1, 13]


def test_hooke_and_jeeves_lose_their_speed_at_the_bend(reader):
    reader.reads("Three failures first", "grow to about 0.16", "with a move of 0.02")
    reader.reads("to (−1.1, 1.1)", "it can be stopped by a kink")
    run = reader.explores("explore(onl.hooke_jeeves").result
    moves = np.array([np.linalg.norm(step.move) for step in run.steps])
    top = moves.argmax()
    assert (moves[:top] == 0).sum() == 3 and abs(run.steps[top].x[0]) < 0.2
    assert moves[top : top + 2] == approx([0.16, 0.02], abs=0.005)
    assert run.steps[0].x == approx([-1.1, 1.1]) and run.x == approx([1, 1], abs=0.01)
    assert onl.hooke_jeeves(RIDGE, [1, 1]).fun == 2


def test_the_three_decreases(reader, monkeypatch):
    reader.reads(
        "up to about 1.5, sufficient decrease up to 1.1, and the nonmonotone test up to 1.8"
    )
    ends, band = [], figures.band

    def recording(axis, spans, style):
        ends.append(spans[-1][1])
        return band(axis, spans, style)

    monkeypatch.setattr(figures, "band", recording)
    reader.runs("figures.decreases")
    assert ends == approx([1.5, 1.1, 1.8], abs=0.06)


def test_one_sweep(reader, runs_behind):
    reader.reads("with nine numbered trials", "2 to the right and then 4 up")
    (run,) = runs_behind("figures.sweep", "lucidi_sciandrone")
    assert [leg.alpha for leg in run.steps[0].legs] == [2, 4, 0, 0]
    assert sum(len(leg.trials) for leg in run.steps[0].legs) == 9


def test_the_guess_at_the_steepest_direction(reader):
    reader.reads("the noted steps would be 2 and 1", "with the values 9, 1 and 2", "/2 = (1, 0)$")
    run = onl.lucidi_sciandrone("(x - 3)^2 + y^2", [0, 0], gamma=1, variant="steepest", max_iter=1)
    *axes, last = run.steps[0].legs
    assert [leg.telling for leg in axes] == [(2, 1), (1, 2)] and last.p.tolist() == [1, 0]


def test_a_step_for_each_direction(reader):
    reader.reads("are 8 and 0.5", "165 iterations in place of 13", "is still under 0.1")
    reader.reads("moves back 1 and down 1, ending at (7, 0)")
    hands = reader.explores("explore(onl.lucidi")
    first = hands.result.steps[0]
    assert [leg.alpha for leg in first.legs] == [8, 0, 1, 1] and first.x.tolist() == [7, 0]
    assert first.next_steps[:2].tolist() == [8, 0.5] and len(hands.result.steps) == 13
    assert len(hands.sets(gamma=10).steps) == 165
    stuck = hands.sets(gamma=100)
    assert stuck.x[0] < 0.1 and stuck.steps[-1].next_steps.max() <= 0.01


def test_separate_steps_cure_units_but_not_a_diagonal_valley(reader):
    reader.reads("cure a bad choice of units, but not a valley that runs diagonally")
    upright = "(x - 730)^2/10000 + 200(y - 0.37)^2"
    own, shared = (
        m(upright, [0, 1], tol=1e-4) for m in (onl.lucidi_sciandrone, onl.coordinate_search)
    )
    assert own.fun < 1e-4 and own.nfev < shared.nfev / 4
    assert onl.lucidi_sciandrone(VALLEY, [0.37, 0], tol=1e-4).nfev > 5 * own.nfev


def test_mads_passes_the_crease_with_every_seed(reader):
    reader.reads("reaches the crease at $(1, 1)$", "seeds 0 to 99, MADS gets below $f = 1.03$")
    reader.runs("ridge = ")
    stuck, run = reader.names["runs"].values()
    assert stuck.success and stuck.x.tolist() == [1, 1]
    assert run.x == approx([0, 0], abs=0.05)
    assert max(onl.mads(RIDGE, tol=1e-5, seed=seed).fun for seed in range(100)) < 1.03


def test_the_frames(reader, runs_behind):
    reader.reads("the first two lie along the axes and the third is tilted")
    (run,) = runs_behind("figures.frames", "mads")
    assert [step.directions.all() for step in run.steps[1:]] == [False, False, True]


def test_how_many_polls_fail_on_the_crease(reader):
    reader.reads("40 succeed at the fourth poll, 51 at the fifth, and the rest by the seventh")
    reader.reads("about a third of them end above $f = 1.01$", "at about (0.1, 0.1)")
    reader.reads("the first three polls fail too. Here is the fourth")
    hands = reader.explores("explore(onl.mads")
    assert hands.result.x == approx([0.1, 0.1], abs=0.05)
    runs = [onl.mads(RIDGE, [1, 1], tol=0.001, search=False, seed=seed) for seed in range(100)]
    assert hands.sets(seed=7).fun == runs[7].fun
    firsts = [next(k for k, step in enumerate(run.steps, 1) if step.taken) for run in runs]
    assert Counter(firsts) == {4: 40, 5: 51, 6: 8, 7: 1} and firsts[0] == 4
    assert 27 <= sum(run.fun > 1.01 for run in runs) <= 39
    assert not any(step.directions.prod(axis=1).any() for run in runs for step in run.steps[:3])


def test_leaving_a_dent(reader, runs_behind):
    reader.reads("stays near 7.8; the nonmonotone one first rises above 10", "settles near 1.2")
    monotone, rising = runs_behind("figures.memory", "random_directions")
    assert (monotone.fun, rising.steps[-1].fx) == approx((7.8, 1.2), abs=0.05)
    assert max(step.fx for step in rising.steps) > 10


def test_how_often_a_run_leaves_its_dent(reader):
    reader.reads("With the seed 0 it stays", "about three in ten jump out", "all 50 leave")
    reader.reads("fewer than half end in the deepest dent", "about triples the evaluations")
    hands = reader.explores("onl.random_directions, dented")
    assert hands.result.x == approx([4.6, 3.2], abs=0.2)
    assert hands.result.steps[0].phase == "backtrack" and abs(hands.result.steps[0].alpha) < 0.1
    assert hands.sets(eta=1e-6).x == approx([4.6, 3.2], abs=0.2)
    low, high = (
        [
            onl.random_directions(dented, [4.6, 3.2], M=1, eta=eta, tol=0.01, seed=s)
            for s in range(50)
        ]
        for eta in (1e-6, 5)
    )
    left = [sum(np.abs(run.x - [4.6, 3.2]).max() > 0.8 for run in runs) for runs in (low, high)]
    assert 13 <= left[0] <= 17 and left[1] == 50
    assert 0 < sum(run.fun < 0.1 for run in high) < 25
    assert 2.5 < sum(run.nfev for run in high) / sum(run.nfev for run in low) < 3.5


def test_random_directions_are_slow_in_a_valley(reader):
    reader.reads("also slow in narrow valleys")

    def iterations(f, seed):
        run = onl.random_directions(f, [0.37, 0], seed=seed, max_iter=150, tol=1e-3)
        return sum(step.fx > 0.01 for step in run.steps)

    ratios = [iterations(VALLEY, s) / iterations(VALLEY.replace("200", ""), s) for s in range(10)]
    assert min(ratios) > 1 and np.median(ratios) > 3


def test_noise(reader):
    reader.reads("BFGS stays about 5 from the minimiser, while Hooke and Jeeves comes within 0.01")
    reader.runs("def noisy")
    bfgs, direct = (np.linalg.norm(run.x - [3, 6]) for run in reader.names["runs"].values())
    assert bfgs == approx(5, abs=0.6) and direct < 0.01


def test_the_order_of_the_profiles(reader, monkeypatch):
    reader.reads(
        "Hooke and Jeeves leads on small budgets, but Nelder-Mead ends highest, followed by Hooke "
        "and Jeeves, Lucidi and Sciandrone, random directions, MADS and coordinate search",
        "which have from 2 to 12 variables",
    )
    monkeypatch.setattr(onl, "plot", lambda comparison: comparison)
    shares = reader.runs("onl.compare").data_profile([4, 20])
    names = ["Nelder-Mead", "Hooke and Jeeves", "Lucidi-Sciandrone", "random directions", "MADS"]
    ends = [shares[name][-1] for name in (*names, "coordinate search")]
    assert ends == sorted(set(ends), reverse=True)
    assert max(shares, key=lambda name: shares[name][0]) == "Hooke and Jeeves"
    sizes = [len(problem.start) for problem in onl.problems.MGH]
    assert (len(sizes), min(sizes), max(sizes)) == (35, 2, 12)
