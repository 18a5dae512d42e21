"""Random exam questions with friendly numbers, for each method that can be practised."""

from collections.abc import Callable
from random import Random
from typing import Any, NamedTuple

from ..core.result import Result


class Question(NamedTuple):
    f: str
    start: Any
    options: dict[str, Any]


class Topic(NamedTuple):
    draw: Callable[[Random], Question]
    branches: tuple[str, ...]  # seeds take these in turn, so that every one comes up
    taken: Callable[[Result], set[str]]
    asked: tuple[str, ...]  # the quantities on the form
    iterations: tuple[int, ...] = (2, 3)


def pick(rng: Random, *options: Any) -> Any:
    # Only random() is promised to stay the same in every version of Python.
    return options[int(rng.random() * len(options))]


def total(*terms: tuple[float, str]) -> str:
    pieces = [
        f"{'-' if c < 0 else '+'} {'' if abs(c) == 1 and name else f'{abs(c):g}'}{name}"
        for c, name in terms
        if c
    ]
    text = " ".join(pieces)
    return text[2:] if text[0] == "+" else f"-{text[2:]}"


def _posed(rng: Random, terms: list[tuple[float, str]], start: Any, **options: Any) -> Question:
    """A third of the questions are turned upside down, and ask for a maximum."""
    if pick(rng, False, False, True):
        return Question(
            total(*((-c, name) for c, name in terms)), start, {**options, "maximize": True}
        )
    return Question(total(*terms), start, options)


def _curve(rng: Random) -> list[tuple[float, str]]:
    slope = pick(rng, -6, -5, -4, -3, -2, 2, 3, 4)
    bend = pick(
        rng, (1, "e^x"), (2, "e^(-x)"), (1, "sin(x)"), (-1, "cos(x)"), (0.25, "x^4"), (0.5, "x^4")
    )
    return [(pick(rng, 1, 1, 2), "x^2"), (slope, "x"), bend]


def _bowl(rng: Random) -> list[tuple[float, str]]:
    squares = [(pick(rng, 1, 2, 3), "x^2"), (pick(rng, 1, 2, 3), "y^2")]
    return [
        *squares,
        (pick(rng, -1, 0, 1), "xy"),
        (pick(rng, -4, -2, 0, 2), "x"),
        (pick(rng, -3, -1, 0, 2), "y"),
    ]


def _wells(rng: Random) -> list[tuple[float, str]]:
    """Bounded below, with a Hessian that is singular or indefinite in places."""
    terms = [
        (pick(rng, 0.25, 0.5, 1), "x^4"),
        (pick(rng, -3, -2, -1, 0, 0, 1), "x^2"),
        (pick(rng, 0.5, 1, 2), "y^2"),
    ]
    return [
        *terms,
        (pick(rng, -1, 0, 0, 1), "xy"),
        (pick(rng, -1, 0, 0, 1), "x"),
        (pick(rng, -2, 0, 1, 2), "y"),
    ]


def _point(rng: Random, *coordinates: float) -> list[float]:
    return [pick(rng, *(coordinates or (-2, -1, 0, 1, 2, 3))) for _ in range(2)]


def _golden(rng: Random) -> Question:
    left = pick(rng, -3, -2, -1, 0)
    return _posed(rng, _curve(rng), (left, left + pick(rng, 2, 3, 4, 5)))


def _dsc(rng: Random) -> Question:
    start = pick(rng, -3, -2, -1, 0, 1, 2, 3, 4)
    return _posed(
        rng, _curve(rng), start, delta=pick(rng, 0.5, 1, 1, 2), M=pick(rng, 0.25, 0.5, 0.5)
    )


def _gradient(rng: Random) -> Question:
    return _posed(rng, _bowl(rng), _point(rng), h=pick(rng, 0.1, 0.2, 0.25, 0.5, 1))


def _newton(rng: Random) -> Question:
    return _posed(
        rng, _wells(rng), _point(rng, -1, -0.5, 0, 0, 0.5, 1, 2), eta=1e-6, mu=pick(rng, 0.001, 0.1)
    )


def _quasi_newton(rng: Random) -> Question:
    terms = pick(rng, _bowl, _wells)(rng)
    return _posed(
        rng,
        terms,
        _point(rng, -1, -0.5, 0, 0.5, 1, 2),
        update=pick(rng, "bfgs", "dfp"),
        mu=pick(rng, 0.001, 0.1),
    )


def _nelder_mead(rng: Random) -> Question:
    (x, y), across, up = _point(rng), pick(rng, -2, -1, 1, 2), pick(rng, -2, -1, 1, 2)
    return _posed(rng, _bowl(rng), [[x, y], [x + across, y], [x + pick(rng, 0, 0, 1), y + up]])


def _directions(run: Result) -> set[str]:
    return {step.direction.kind for step in run.steps} | {
        "backtrack" for step in run.steps if step.alpha < 1
    }


def _moves(run: Result) -> set[str]:
    return {
        "expansion refused" if step.move == "reflect" and len(step.trials) > 1 else step.move
        for step in run.steps
    }


TOPICS = {
    "golden_section": Topic(
        _golden,
        ("left", "right"),
        lambda run: {step.kept for step in run.steps},
        ("x1", "x2", "x3", "x4", "f3", "f4"),
        (2, 3, 4),
    ),
    "dsc": Topic(
        _dsc,
        ("forward", "backward", "bracketed"),
        lambda run: {run.steps[0].search.case},
        ("search", "triple", "Delta", "x", "f"),
        (2,),
    ),
    "gradient_method": Topic(
        _gradient,
        ("better", "rejected"),
        lambda run: {"better" if s.attempt.improved else "rejected" for s in run.steps},
        ("trial", "f_trial", "h", "x"),
        (2, 3, 4),
    ),
    "safeguarded_newton": Topic(
        _newton,
        ("newton", "singular", "reversed", "orthogonal", "backtrack"),
        _directions,
        ("direction", "d", "alpha", "x", "f", "gnorm"),
        (2,),
    ),
    "quasi_newton": Topic(
        _quasi_newton,
        ("quasi-newton", "backtrack", "gradient"),
        _directions,
        ("H", "d", "alpha", "x", "f"),
        (2,),
    ),
    "nelder_mead": Topic(
        _nelder_mead,
        ("reflect", "expand", "expansion refused", "contract outside", "contract inside", "shrink"),
        _moves,
        ("centroid", "xr", "fr", "move", "simplex", "size"),
    ),
}
