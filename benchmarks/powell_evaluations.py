"""Evaluations of uobyqa and newuoa, beside Powell's own Fortran.

Needs pdfo, which needs an environment with numpy<2.
"""

from functools import partial
from typing import Any

from measure import against

# isort: split
from pdfo import pdfo

import onl_course as onl


def powell(f: Any, x: Any, name: str) -> None:
    options = {"radius_init": 1.0, "radius_final": 1e-12, "maxfev": f.budget}
    pdfo(f, x, method=name, options=options)


if __name__ == "__main__":
    names = ("uobyqa", "newuoa")
    methods: dict[str, Any] = {name: partial(onl.METHODS[name], tol=1e-12) for name in names}
    methods |= {f"Powell's {name}": partial(powell, name=name) for name in names}
    everyone = onl.compare(methods)
    assert not everyone.errors, everyone.errors
    for name in names:
        print(against(everyone, name, f"Powell's {name}"))
    print("With f* from each pair alone:")
    for name in names:
        pair = {key: methods[key] for key in (name, f"Powell's {name}")}
        print(against(onl.compare(pair), *pair))
