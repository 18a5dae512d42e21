"""Widgets on a slow computer, whose scripts load late because Run All keeps it busy."""

import nbformat
import pytest
from playwright.sync_api import expect

CELLS = [
    "import onl_course as onl",
    'onl.explore(onl.dsc, "x^4 - x", 2)',
    "onl.workbench()",
]
# anywidget loads each script from a blob, and gives it two seconds.
STALL = """() => {
  const create = URL.createObjectURL;
  window.stalls = 0;
  URL.createObjectURL = (blob) => {
    if (blob.type === "text/javascript") {
      window.stalls += 1;
      for (const start = performance.now(); performance.now() - start < 2200; );
    }
    return create(blob);
  };
}"""


@pytest.fixture(scope="module")
def notebook(open_notebook, lab):
    cells = [nbformat.v4.new_code_cell(source) for source in CELLS]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    (lab.folder / "busy").mkdir()
    path = lab.folder / "busy" / "late.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), path)
    opened = open_notebook("busy/late.ipynb")
    opened.page.evaluate(STALL)
    opened.run_all()
    opened.page.wait_for_function("window.stalls >= 2")
    return opened


def test_an_explorer_gets_its_picture_and_follows_its_slider(notebook):
    explorer = notebook.explorer("onl.dsc")
    explorer.drag("δ", -30)
    explorer.settle()
    assert float(explorer.box("δ").input_value()) < 1


def test_a_slider_does_not_wake_the_editors_of_all_cells(notebook):
    explorer, page = notebook.explorer("onl.dsc"), notebook.page
    explorer.handle("δ").focus()
    explorer.settle()
    page.evaluate("heard = 0; document.addEventListener('selectionchange', () => heard++)")
    with explorer.changing():
        page.keyboard.press("ArrowRight")
    explorer.settle()
    assert page.evaluate("window.heard") == 0
    explorer.box("δ").dblclick()
    page.wait_for_function("window.heard > 0")


def test_the_workbench_is_drawn_and_answers(notebook):
    bench = notebook.page.locator(".jp-CodeCell").last
    method, interval = (bench.get_by_label(name, exact=True) for name in ("method", "interval"))
    method.select_option("golden_section")
    expect(interval).to_be_visible()
    method.select_option("dsc")
    expect(interval).to_have_count(0)
