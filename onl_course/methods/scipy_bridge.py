"""Lets scipy.optimize.minimize drive one of the course's methods."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from ..core import arguments
from ..core.errors import InputError, wrong_argument
from ..core.result import Result
from ..core.status import Status
from .catalogue import METHODS

_OUR_NAMES = {
    "maxiter": "max_iter",
    "maxfev": "max_evals",
    "maxfun": "max_evals",
    "gtol": "tol",
    "xtol": "tol",
    "xatol": "tol",
    "initial_simplex": "start",
    "rhobeg": "rho_beg",
}
# SciPy's numbers, where it has one for the same ending.
_CODES = {Status.CONVERGED: 0, Status.MAX_EVALS: 1, Status.MAX_ITER: 2, Status.INTERRUPTED: 99}


def as_scipy(method: Any, **fixed: Any) -> Callable[..., Any]:
    """A method in the form that ``scipy.optimize.minimize(f, x0, method=...)`` takes.

    It honours ``args``, ``jac``, ``hess``, ``hessp``, ``tol`` and ``callback``, and the options
    ``maxiter``, ``maxfev`` and ``disp``. Any other option goes to the method under its own name.
    SciPy's result also has ours, as ``run``.

    Parameters
    ----------
    method
        One of the course's methods for several variables.
    **fixed
        Options for that method, such as ``variant="lagarias"``.
    """
    if isinstance(method, str):
        method = METHODS[arguments.one_of("method", method, METHODS)]
    if method not in METHODS.values() or method.__name__ in ("golden_section", "dsc"):
        raise wrong_argument("method", method, "one of the course's methods for several variables")
    taken = inspect.signature(method).parameters

    def minimiser(
        fun: Callable[..., Any],
        x0: Any,
        args: tuple[Any, ...] = (),
        jac: Any = None,
        hess: Any = None,
        hessp: Any = None,
        bounds: Any = None,
        constraints: Any = (),
        callback: Any = None,
        disp: bool = False,
        **options: Any,
    ) -> Any:
        if bounds is not None or constraints:
            raise InputError(
                f"{method.__name__} is for problems without bounds or constraints. To keep a "
                "method that uses no derivatives out of a region, let f return inf there."
            )
        # A specific tolerance, such as gtol, overrides the general one.
        given = sorted(options.items(), key=lambda option: option[0] != "tol")
        settings = {
            "start": x0,
            **fixed,
            **{_OUR_NAMES.get(k, k): v for k, v in given if v is not None},
        }
        for name in settings.keys() - taken.keys():
            known = [*taken, *(theirs for theirs, ours in _OUR_NAMES.items() if ours in taken)]
            arguments.one_of("option", name, known)
        if "grad" in taken:
            settings |= _derivatives(args, jac, hess, hessp)
        if callback is not None:
            settings["progress"] = _watcher(callback)
        run = method((lambda x: fun(x, *args)) if args else fun, **settings)
        if disp:
            print(run.message)
        return _their_result(run)

    minimiser.__name__ = method.__name__
    return minimiser


def _derivatives(args: tuple[Any, ...], jac: Any, hess: Any, hessp: Any) -> dict[str, Any]:
    found: dict[str, Any] = {}
    if callable(jac):
        found["grad"] = lambda x: jac(x, *args)
    if callable(hess):
        found["hess"] = lambda x: _dense(hess(x, *args), x.size)
    elif callable(hessp):
        found["hess"] = lambda x: np.array([hessp(x, axis, *args) for axis in np.eye(x.size)])
    elif not isinstance(hess, str | None):
        raise wrong_argument("hess", hess, "a function, or left out")
    return found


def _dense(matrix: Any, n: int) -> Any:
    """SciPy allows a sparse matrix or a linear operator."""
    return matrix @ np.eye(n) if np.shape(matrix) == (n, n) and hasattr(matrix, "dot") else matrix


def _watcher(callback: Callable[..., Any]) -> Callable[[Any, float], object]:
    from scipy.optimize import OptimizeResult

    try:
        wants_result = set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except ValueError:  # some built-in functions have no signature
        wants_result = False
    if wants_result:
        return lambda x, fun: callback(intermediate_result=OptimizeResult(x=x, fun=fun))
    return lambda x, fun: callback(x)


def _their_result(run: Result) -> Any:
    from scipy.optimize import OptimizeResult

    names = "x", "fun", "success", "message", "nit", "nfev", "njev", "nhev"
    result = OptimizeResult(
        {name: getattr(run, name) for name in names}, status=_CODES.get(run.status, 3)
    )
    last = run.steps[-1] if run.steps else run.initial
    if hasattr(last, "gradient") and np.array_equal(last.x, run.x):
        result["jac"] = last.gradient * (-1 if run.maximize else 1)
    object.__setattr__(result, "run", run)  # an attribute and not a key, so that it is not printed
    return result
