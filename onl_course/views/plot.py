"""The still picture of a result."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..core import arguments
from ..core.errors import wrong_argument
from .drawing import backdrops
from .drawing.camera import Camera
from .drawing.figure import draw, figure
from .registry import view_of


def plot(
    result: Any, *, iteration: int | None = None, window: Any = None, ax: Any = None
) -> Figure:
    """Draw a result.

    Parameters
    ----------
    result
        What any method returned, chapter 1's included.
    iteration : int, optional
        Show the mechanism of this iteration, as the explorer does, and not the whole run.
    window : optional
        The part of f to show: (low, high), or ((x_low, x_high), (y_low, y_high)).
    ax : matplotlib Axes, or a list of them, optional
        Draw here: the main panel on the first, and further panels on any others.

    Returns
    -------
    matplotlib.figure.Figure
        A notebook shows it when it is a cell's last value; ``savefig`` saves it.
        For ``plt.show()``, pass an ``ax`` made by pyplot.
    """
    view, camera = view_of(result), Camera(window)
    backdrops.forget()
    if iteration is None:
        panels = view.overview(camera)
    else:
        k = arguments.whole("iteration", iteration, 0)
        if k not in view.iterations:
            last = max(view.iterations, default=None)
            wanted = "None here" if last is None else f"an iteration on record, from 0 to {last}"
            raise wrong_argument("iteration", iteration, wanted)
        panels = view.frame(k, camera)
    if ax is None:
        return figure(panels)
    targets = list(np.ravel(ax))
    if not targets or not all(isinstance(target, Axes) for target in targets):
        raise wrong_argument("ax", ax, "a matplotlib Axes, or a list of them")
    for panel, target in zip(panels, targets, strict=False):
        draw(panel, target)
    root: Figure = targets[0].figure.figure
    return root
