"""Wolfe's conditions (condições de Wolfe), met by doubling and bisection."""

from collections.abc import Iterator
from dataclasses import dataclass

from numpy.typing import ArrayLike

from ...core import arguments
from ...core.algorithm import Inequality
from ...core.docstrings import with_shared_parameters
from ...core.errors import wrong_argument
from ...core.objective import Objective
from ...core.types import FunctionLike, UserFunction
from .step_rule import (
    MAX_TRIALS,
    Line,
    LineStart,
    Probe,
    StepLength,
    StepRule,
    Trial,
    no_step_found,
    run_rule,
    slope_at,
)


@dataclass(frozen=True)
class Wolfe(StepRule):
    mu: float
    sigma: float
    strong: bool

    title = "Wolfe's conditions"

    def iterate(self, f: Objective, step: LineStart) -> Iterator[Trial]:
        line = step.line
        while True:
            low, high = step.low, step.high
            alpha = (low.alpha + high.alpha) / 2 if high else max(1.0, 2 * low.alpha)
            if high and not line.can_tell_apart(alpha, low.alpha):
                raise no_step_found(line)
            value = f(line.at(alpha))
            decrease = line.sufficient_decrease(f, alpha, value, self.mu)
            if decrease.holds:
                slope = slope_at(f, line, alpha)
                tests = (decrease, self.curvature(line, slope))
                step = Trial.after(step, Probe(alpha, value, slope), tests, too_long=slope > 0)
            else:
                step = Trial.after(step, Probe(alpha, value), (decrease,))
            yield step

    def curvature(self, line: Line, slope: float) -> Inequality:
        """The slope must have flattened to the share σ of its first value."""
        name, steepness = ("|φ′(α)|", abs(slope)) if self.strong else ("-φ′(α)", -slope)
        limit = self.sigma * abs(line.slope)
        return Inequality(name, steepness, "σ|φ′(0)|", limit, steepness <= limit)


@with_shared_parameters
def wolfe(
    f: FunctionLike,
    x: ArrayLike,
    d: ArrayLike | None = None,
    *,
    mu: float = 1e-4,
    sigma: float = 0.9,
    strong: bool = False,
    grad: UserFunction | None = None,
    max_iter: int = MAX_TRIALS,
    max_evals: int | None = None,
    maximize: bool = False,
) -> StepLength:
    """Find a step that passes Armijo's test and has φ′(α) ≥ σ φ′(0), for φ(α) = f(x + αd).

    Parameters
    ----------
    x, d : number or sequence
        The point, and a descent direction there. Without d, the steepest one.
    mu, sigma : float
        The shares of decrease and of slope, with 0 < μ < σ < 1.
    strong : bool
        Ask for |φ′(α)| ≤ σ |φ′(0)|, which also refuses a steep rise.
    maximize : bool
        Apply the rule to -f, so that d must be an ascent direction.

    Returns
    -------
    Result
        With the step length as ``alpha``, the new point as ``x``, and a step per trial.

    Examples
    --------
    >>> wolfe("x^2", 10, -1, sigma=0.5).alpha
    8.0
    """
    mu, sigma = arguments.fraction("mu", mu), arguments.fraction("sigma", sigma)
    if sigma <= mu:
        raise wrong_argument("sigma", sigma, f"greater than mu = {mu:g} and less than 1")
    rule = Wolfe(mu, sigma, arguments.flag("strong", strong))
    return run_rule(rule, f, x, d, grad, max_iter, max_evals, maximize)
