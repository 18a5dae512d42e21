"""Methods of nonlinear optimisation that show every step.

>>> import onl_course as onl
>>> run = onl.dsc("x(40 - 2x)^2", 5, delta=1, M=0.5, tol=0.5, maximize=True)
>>> round(run.x, 2)
6.67

The names in ``dir(onl)`` are the public interface.
"""

import lazy_loader

# The names are listed in __init__.pyi. Each loads on first use, so that a run on a
# Python function never waits for SymPy, matplotlib or ipywidgets.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
