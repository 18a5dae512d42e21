"""Evaluations on Moré, Garbow and Hillstrom's problems, beside SciPy's Nelder-Mead and NOMAD.

Needs scipy and PyNomadBBO.
"""

from functools import partial
from typing import Any

from measure import against

# isort: split
import numpy as np
import PyNomad
from scipy.optimize import minimize

import onl_course as onl


def scipy_nelder_mead(f: Any, x: Any) -> None:
    simplex = np.vstack([x, x + np.eye(x.size)])
    options = {"initial_simplex": simplex, "xatol": 0, "fatol": 0, "maxfev": 10**6}
    minimize(f, x, method="Nelder-Mead", options=options)


def nomad(f: Any, x: Any, seed: int = 0) -> None:
    """The plain poll of 2n orthogonal directions: no models and no search steps."""

    def black_box(point: Any) -> int:
        value = f([point.get_coord(i) for i in range(point.size())])
        point.setBBO(repr(value).encode())
        return int(np.isfinite(value))

    settings = [
        f"DIMENSION {x.size}",
        "BB_OUTPUT_TYPE OBJ",
        f"MAX_BB_EVAL {100 * (x.size + 1)}",
        "DIRECTION_TYPE ORTHO 2N",
        "INITIAL_FRAME_SIZE * 1",
        "QUAD_MODEL_SEARCH no",
        "SGTELIB_MODEL_SEARCH no",
        "NM_SEARCH no",
        "SPECULATIVE_SEARCH no",
        "EVAL_QUEUE_SORT DIR_LAST_SUCCESS",
        "DISPLAY_DEGREE 0",
        f"SEED {seed}",
    ]
    PyNomad.optimize(black_box, x.tolist(), [], [], settings)


OURS = {
    **{name: name for name in ("coordinate_search", "pattern_search", "hooke_jeeves")},
    "lucidi_sciandrone": onl.lucidi_sciandrone,
    "lucidi_sciandrone steepest": partial(onl.lucidi_sciandrone, variant="steepest"),
    "mads": onl.mads,
    "mads lt": partial(onl.mads, variant="lt"),
    "mads, no search": partial(onl.mads, search=False),
    "mads, as first published": partial(onl.mads, search=False, grow="always"),
    "random_directions": onl.random_directions,
}

if __name__ == "__main__":
    everyone = onl.compare({**OURS, "Nelder-Mead": scipy_nelder_mead, "NOMAD": nomad})
    assert not everyone.errors, everyone.errors
    for name in [*OURS, "NOMAD"]:
        print(against(everyone, name, "Nelder-Mead"))
    print(against(everyone, "mads", "NOMAD"))
    print("With f* from each pair alone:")
    for name in ("mads", "mads, no search", "mads, as first published"):
        print(against(onl.compare({name: OURS[name], "NOMAD": nomad}), name, "NOMAD"))
