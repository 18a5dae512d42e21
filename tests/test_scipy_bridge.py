import numpy as np
import pytest
from scipy.optimize import minimize, rosen, rosen_der, rosen_hess, rosen_hess_prod

import onl_course as onl


@pytest.mark.parametrize("name", list(onl.METHODS)[2:])
def test_every_method_takes_args_and_a_callback(name):
    seen = []
    found = minimize(
        lambda x, a: np.cosh(x - a).sum(),
        [0.3, 0.1],
        args=(np.array([1, 0.5]),),
        method=onl.as_scipy(name),
        callback=seen.append,
    )
    assert found.success and found.status == 0 and found.x == pytest.approx([1, 0.5], abs=1e-3)
    assert len(seen) == found.nit and found.fun == found.run.fun


@pytest.mark.parametrize("second", [{"hess": rosen_hess}, {"hessp": rosen_hess_prod}])
def test_derivatives_are_used(second):
    found = minimize(
        rosen, [-1.2, 1], method=onl.as_scipy(onl.trust_region), jac=rosen_der, **second
    )
    direct = onl.trust_region(rosen, [-1.2, 1], grad=rosen_der, hess=rosen_hess)
    assert (found.nit, found.nfev) == (direct.nit, direct.nfev) and found.nfev < 40
    assert found.jac == pytest.approx(rosen_der(found.x))


def test_a_function_that_returns_its_gradient():
    found = minimize(
        lambda x: (rosen(x), rosen_der(x)),
        [-1.2, 1],
        jac=True,
        method=onl.as_scipy(onl.quasi_newton),
    )
    assert found.success and found.nfev < 70


def test_tolerance_budgets_and_options():
    def solve(**given):
        return minimize(
            rosen, [-1.2, 1], method=onl.as_scipy(onl.nelder_mead, variant="lagarias"), **given
        )

    assert (
        solve(tol=0.01).nit == onl.nelder_mead(rosen, [-1.2, 1], variant="lagarias", tol=0.01).nit
    )
    assert (solve(options={"maxfev": 17}).nfev, solve(options={"maxiter": 5}).status) == (17, 2)
    assert solve(options={"step": 0.1}).run.initial.size < 0.2
    with pytest.raises(onl.InputError, match="nearest is 'maxiter'"):
        solve(options={"maxitr": 5})
    for refused in ({"bounds": [(0, 1), (0, 1)]}, {"constraints": {"type": "eq", "fun": sum}}):
        with pytest.raises(onl.InputError, match="without bounds or constraints"):
            solve(**refused)


def test_a_callback_can_stop_the_run():
    def enough(intermediate_result):
        if intermediate_result.fun < 1:
            raise StopIteration

    found = minimize(rosen, [-1.2, 1], method=onl.as_scipy(onl.hooke_jeeves), callback=enough)
    assert (found.success, found.status) == (False, 99) and 1e-3 < found.fun < 1


def test_a_progress_bar(capsys):
    run = onl.mads(rosen, [-1.2, 1], progress=True)
    assert f"{run.nfev} evaluations" in capsys.readouterr().err
