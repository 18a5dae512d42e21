"""Exercises from university courses, reproduced row by row."""

import numpy as np
import pytest

import onl_course as onl


def solve(case):
    return onl.METHODS[case["method"]](case["f"], case["start"], **case["options"])


def close(actual, expected, tolerance=1e-9):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)


@pytest.mark.worked
def test_answer_and_path(case):
    run = solve(case)
    assert run.nit == len(run.steps) == case["nit"]
    close(run.x, case["x"])
    if "path" in case:
        close([step.x for step in run.steps], case["path"])


@pytest.mark.worked("golden_section")
def test_golden_section_rows(case):
    run, published = solve(case), case["published"]
    assert run.nfev == 4 + run.nit
    if "table" in published:
        rows = [list(row.values())[:8] for row in run.table().rows.values()]
        close(rows, case["full_precision"])
        close(rows, published["table"], 5e-6)
    else:
        # The slides print the last interval's left end.
        last = run.table().rows[run.nit]
        close([last["x1"], last["f1"]], [published["x"], published["f"]], 1e-4)


@pytest.mark.worked("dsc")
def test_dsc_rows(case):
    for step, row in zip(solve(case).steps, case["full_precision"], strict=True):
        search = step.search
        assert search.case == {1: "forward", -1: "backward", 0: "bracketed"}[row["direction"]]
        close([sample.x for sample in search.walk], row["points"])
        close([sample.f for sample in search.walk], row["f_points"])
        close([sample.x for sample in search.triple], row["triple"])
        close(
            [step.delta, search.Delta, step.x, step.fx],
            [row[k] for k in ("delta", "Delta", "xq", "f")],
        )
        if row["xm"] is None:
            assert search.midpoint is None
        else:
            close(search.midpoint.x, row["xm"])


@pytest.mark.worked("gradient_method", having="published")
def test_gradient_method_rows(case):
    rows = solve(case).table().rows
    for k, (h, *x) in case["published"]["rows_n_to_h_x_y"].items():
        assert rows[int(k)]["h"] == h
        close(rows[int(k)]["x"], x, 1e-6)


@pytest.mark.worked("newton", "levenberg_marquardt", having="full_precision")
def test_newton_and_marquardt_rows(case):
    rows, printed = solve(case).table().rows, case["published"]["per_iteration"]
    for k, row in enumerate(case["full_precision"], start=1):
        close(rows[k - 1]["gradient"], row["g"])
        close(
            [*rows[k]["error"], rows[k]["f"], rows[k].get("lam", 0)],
            [*row["err"], row["f"], row["lam"]],
        )
        close([*rows[k]["x"], rows[k]["f"]], [*printed["x"][k - 1], printed["f"][k - 1]], 1e-5)


@pytest.mark.worked("safeguarded_newton", "quasi_newton")
def test_line_search_method_rows(case):
    run = solve(case)
    for step, row in zip(run.steps, case["full_precision"], strict=True):
        shown = step.row(1)
        assert shown["direction"] == row["direction"]
        close(step.line.gradient, row["g"])
        close([trial.probe.value for trial in step.trials], row["f_trials"])
        for name in row.keys() - {"direction", "g", "f_trials", "sy"}:
            close(shown[name], row[name])


@pytest.mark.worked("nelder_mead")
def test_nelder_mead_rows(case):
    for step, row in zip(solve(case).steps, case["full_precision"], strict=True):
        shown = step.row(1)
        assert shown["move"] == row["op"].removesuffix(" (expansion refused)")
        for name in row.keys() - {"op"}:
            if row[name] is None:
                assert shown[name] is None
            else:
                close(shown[name], row[name])
