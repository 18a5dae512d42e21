"""Finds an explorer's parts, and works them as the browser does."""

import itertools

from onl_course.views.explorer.canvas import Canvas


def descendants(widget):
    for child in getattr(widget, "children", ()):
        yield child
        yield from descendants(child)


def control(explorer, description):
    (found,) = (w for w in descendants(explorer) if getattr(w, "description", "") == description)
    return found


def canvas(explorer):
    (found,) = (widget for widget in descendants(explorer) if isinstance(widget, Canvas))
    return found


def picture(explorer):
    shown = canvas(explorer)
    layers = zip((shown.background_0, shown.background_1), shown.panels, strict=False)
    return [(background, panel["overlay"]) for background, panel in layers]


def text(explorer):
    return canvas(explorer).problem + canvas(explorer).caption


class Gesture:
    """Sends what the browser does, from a press on a handle or at a place beside them."""

    numbers = itertools.count()

    def __init__(self, explorer, grabbed, on_handle=False):
        self.canvas = canvas(explorer)
        (self.panel,) = (i for i, panel in enumerate(self.canvas.panels) if panel["handles"])
        self.press = {"gesture": next(self.numbers), "grabbed": grabbed, "on_handle": on_handle}

    def move(self, across, up, released=False):
        hand = self.press | {"panel": self.panel, "now": [across, up], "released": released}
        self.canvas.set_state({"hand": hand})


def click(explorer, across, up):
    Gesture(explorer, [across, up]).move(across, up, released=True)
