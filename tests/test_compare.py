from functools import partial

import numpy as np
from scipy.optimize import minimize

import onl_course as onl

PROBLEMS = [("x^2", 1), (lambda x: x @ x, [1, 1])]


def visiting(*shares):
    return lambda f, x: [f(share * x) for share in shares]


def test_costs_and_profiles_by_hand():
    methods = {
        "slow": visiting(1, 0.5, 0.1, 0.1, 0.1, 0),
        "quick": visiting(1, 0.001),
        "never": visiting(1, 2),
    }
    found = onl.compare(methods, PROBLEMS, progress=False)
    assert {name: costs.tolist() for name, costs in found.evaluations.items()} == {
        "slow": [6, 6],
        "quick": [2, 2],
        "never": [np.inf] * 2,
    }
    assert found.data_profile([1.9, 2, 3])["slow"].tolist() == [0, 0.5, 1]
    assert found.performance_profile([2.9, 3])["slow"].tolist() == [0, 1]
    assert found.at(0.02).evaluations["slow"].tolist() == [3, 3]
    assert "slow 2, quick 2, never 0" in repr(found)


def test_the_budget_stops_a_method_that_would_not_stop():
    values = []

    def stubborn(f, x):
        while True:
            try:
                values.append(f(x))
            except Exception:
                continue

    onl.compare([stubborn], PROBLEMS, budget=10, progress=False)
    assert len(values) == 20 + 30


def test_a_failure_costs_one_entry():
    def fragile(f, x):
        f(0 * x)
        x[1] = 99

    found = onl.compare(
        [fragile, onl.quasi_newton, partial(minimize, method="Powell")], PROBLEMS, progress=False
    )
    assert found.solved == {"fragile": 1, "quasi_newton": 2, "minimize Powell": 2}
    assert list(found.errors) == [("fragile", "x^2")] and "IndexError" in repr(found)
    assert found.problems[1].start.tolist() == [1, 1]


def test_an_interruption_keeps_the_finished_problems(capsys):
    def interrupted(f, x):
        f(0 * x)
        if x.size == 2:
            raise KeyboardInterrupt

    found = onl.compare([interrupted], PROBLEMS)
    assert found.solved == {"interrupted": 1} and "Interrupted after 1 of 2" in repr(found)
    assert "Comparing" in capsys.readouterr().err
