"""Colours and the styles that mean the same in every picture.

The colours are Okabe and Ito's, which colour-blind readers can tell apart. Points differ
in shape as well.
"""

from dataclasses import replace

from .shapes import Style

BLUE, GREEN, ORANGE = "#0072b2", "#009e73", "#e69f00"
VERMILION, PURPLE, GREY = "#d55e00", "#cc79a7", "#8a8a8a"
INK = "currentColor"  # black on paper; the text colour of the theme in an explorer

CURVE = Style("f", BLUE)
CONTOURS = Style("f (bluer is lower)", BLUE, width=0.7, opacity=0.035)
MODEL = Style("model", ORANGE, dashed=True)
GUIDE = Style(None, GREY, width=1, dashed=True)
START = Style("start", INK, marker="s", size=8)
PATH = Style("iterates", INK, size=6, width=1.2)
TRIED = Style("points tried", GREY, hollow=True, size=8)
KEPT = Style("points kept", ORANGE)
REJECTED = Style("rejected", VERMILION, marker="X", size=10)
ANSWER = Style("answer", GREEN, marker="*", size=16)
GOOD_REGION = Style("kept", GREEN, width=0, opacity=0.16)
BAD_REGION = Style("discarded", VERMILION, width=0, opacity=0.14)


_SERIES = (
    Style(None, VERMILION, marker="o", size=7),
    Style(None, GREEN, marker="^", size=8),
    Style(None, INK, marker="v", size=7),
    Style(None, PURPLE, marker="D", size=6),
    Style(None, ORANGE, marker="s", size=6),
    Style(None, BLUE, marker="X", size=8),
)


def series(number: int, label: str | None) -> Style:
    """The look of one of several things compared."""
    return replace(_SERIES[number % len(_SERIES)], label=label, dashed=number >= len(_SERIES))


def named(style: Style, label: str | None) -> Style:
    return replace(style, label=label)
