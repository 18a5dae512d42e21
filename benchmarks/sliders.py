"""From a key press on a slider, or a move of the start, to the painted picture.

The peers are a bare slider that moves one dot, and `interact` with pyplot. Needs playwright and
Chromium, as the browser tests do.
"""

import random
import runpy
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import nbformat
from playwright.sync_api import sync_playwright

HARNESS = runpy.run_path(str(Path(__file__).parents[1] / "tests" / "browser" / "conftest.py"))
ROUNDS, MOVES = 24, 10  # each round moves every control in turn, so all meet the same machine
PYPLOT_ROUNDS = 2  # it is slow, and its ratio needs no second digit
DRAG_STEP = 5  # pixels
ROSENBROCK = '"100(y - x^2)^2 + (1 - x)^2", [-1.2, 1]'
# Each slider's method and problem, its argument, and the range for `interact`.
CASES = {
    "δ": ('onl.dsc, "x(40 - 2x)^2", 5, maximize=True', "delta", (0.05, 3, 0.05), 1),
    "α": (f"onl.nelder_mead, {ROSENBROCK}, tol=0.001", "alpha", (0.05, 3, 0.05), 1),
    "λ": (f"onl.levenberg_marquardt, {ROSENBROCK}", "lam", (0.5, 30, 0.5), 10),
}

# The least that a picture drawn by the kernel can cost: one number out, and one circle back.
BARE = """
import ipywidgets as widgets

slider, dot = widgets.FloatSlider(50, min=0, max=100, step=1), widgets.HTML()


def move(_=None):
    circle = f'<circle cx="{3 * slider.value}" cy="99" r="5"/>'
    dot.value = f'<svg width="380" height="285">{circle}</svg>'


move()
slider.observe(move, "value")
widgets.VBox([slider, dot])
"""

# This peer runs the same method and draws the same two panels. It shares our contour lines,
# which are computed only once, so only the way of drawing differs.
PYPLOT = """
import matplotlib.pyplot as plt
from ipywidgets import FloatSlider, interact

import onl_course as onl
from onl_course.views.drawing.camera import Camera
from onl_course.views.drawing.figure import draw
from onl_course.study.views import view_of


def with_pyplot(name, limits, first, method, *problem, **options):
    camera, (low, high, step) = Camera(None, 0.5), limits

    @interact(value=FloatSlider(first, min=low, max=high, step=step))
    def _(value):
        run = method(*problem, **options, **{name: value}, max_iter=200)
        _, axes = plt.subplots(1, 2, figsize=(9.4, 4.3))
        for panel, ax in zip(view_of(run).frame(1, camera), axes):
            draw(panel, ax)
        plt.show()
"""

# Notes the time of each move, and of the first frame painted after the last change that the kernel
# made to the picture. A handle follows the pointer without the kernel, so it does not count.
STOPWATCH = """cell => {
  const painted = () => requestAnimationFrame(() => setTimeout(() => {
    window.painted = performance.now();
  }));
  for (const kind of ["keydown", "pointermove"]) {
    cell.addEventListener(kind, (event) => {
      [window.moved, window.painted] = [event.timeStamp, 0];
    }, true);
  }
  cell.addEventListener("load", painted, true);
  const isPicture = ({ target }) => target.dataset?.layer || target.querySelector?.(":scope > svg");
  new MutationObserver((changes) => {
    if (changes.some(isPicture)) painted();
  }).observe(cell, { childList: true, subtree: true });
}"""

ALONE = """cell => {
  for (const other of document.querySelectorAll(".jp-CodeCell")) {
    other.style.display = other === cell ? "" : "none";
  }
  cell.scrollIntoView({ block: "end" });
}"""

Timer = Callable[[bool], list[float]]  # makes one round of moves, forwards or back


def timed(page: Any, move: Callable[[], None], wait: int) -> float:
    move()
    # Asking the page at once would slow it, and a fixed wait would keep step with its frames.
    page.wait_for_timeout(wait + 17 * random.random())
    page.wait_for_function("window.painted > 0")
    return float(page.evaluate("window.painted - window.moved"))


def show(cell: Any) -> None:
    """Alone, since every widget on a page slows its frames, and would slow the peers' too."""
    cell.page.mouse.move(0, 0)
    cell.evaluate(ALONE)
    cell.page.wait_for_timeout(400)


def sliding(cell: Any, handle: Any, wait: int = 200) -> Timer:
    def round_(forwards: bool) -> list[float]:
        show(cell)
        handle.focus()
        key, page = "ArrowRight" if forwards else "ArrowLeft", cell.page
        return [timed(page, lambda: page.keyboard.press(key), wait) for _ in range(MOVES)]

    return round_


def dragging(cell: Any) -> Timer:
    def round_(forwards: bool) -> list[float]:
        show(cell)
        page, box = cell.page, cell.locator(".onl-handle").first.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        step = DRAG_STEP if forwards else -DRAG_STEP
        places = (x + step * min(move, MOVES - move) for move in range(1, MOVES + 1))  # and back
        page.mouse.move(x, y)
        page.mouse.down()
        times = [timed(page, lambda: page.mouse.move(next(places), y), 200) for _ in range(MOVES)]
        page.mouse.up()
        return times

    return round_


def timers_in(opened: Any) -> dict[str, Timer]:
    cells = opened.page.locator(".jp-CodeCell").all()
    for cell in cells:
        cell.evaluate(STOPWATCH)
    timers = {"bare": sliding(cells[1], cells[1].locator(".noUi-handle"))}
    for i, letter in enumerate(CASES):
        # The start is dragged in an explorer of its own, so that neither changes the other's run.
        slid, dragged, peer = cells[2 + 3 * i : 5 + 3 * i]
        explorer = HARNESS["Explorer"](slid.locator(".onl-explorer"), opened.traffic)
        timers[letter] = sliding(slid, explorer.handle(letter))
        timers[f"{letter} start"] = dragging(dragged)
        timers[f"{letter} pyplot"] = sliding(peer, peer.locator(".noUi-handle"), wait=700)
    return timers


def measure(home: Path, browser: Any) -> dict[str, list[float]]:
    sources = [PYPLOT, BARE]
    for call, name, limits, first in CASES.values():
        sources += [f"onl.explore({call}, {name}={first})"] * 2
        sources.append(f"with_pyplot({name!r}, {limits}, {first}, {call})")
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(s) for s in sources])
    notebook.metadata["kernelspec"] = {"name": "python3", "display_name": "Python 3"}
    lab = HARNESS["Lab"](home)
    try:
        nbformat.write(notebook, lab.folder / "sliders.ipynb")
        timers = timers_in(HARNESS["Notebook"](browser, lab, "sliders.ipynb").run_all())
        times: dict[str, list[float]] = {name: [] for name in timers}
        for number in range(ROUNDS):
            for name, timer in timers.items():
                if number < PYPLOT_ROUNDS or not name.endswith("pyplot"):
                    times[name] += timer(number % 2 == 0)
        return times
    finally:
        lab.stop()


def report(times: dict[str, list[float]]) -> None:
    median = {name: statistics.median(values) for name, values in times.items()}
    print(f"A bare slider takes {median['bare']:.1f} ms.")
    for letter in CASES:
        slider, start, pyplot = (median[letter + kind] for kind in ("", " start", " pyplot"))
        print(
            f"{letter}: {slider:.1f} ms, {slider / median['bare']:.2f} times the bare slider. "
            f"Dragging: {start:.1f} ms, {start / slider:.2f} times the slider. "
            f"pyplot: {pyplot:.0f} ms, {pyplot / slider:.0f} times the slider."
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        path, flags = HARNESS["find_chromium"](), HARNESS["FLAGS"]
        report(measure(Path(folder), playwright.chromium.launch(executable_path=path, args=flags)))
