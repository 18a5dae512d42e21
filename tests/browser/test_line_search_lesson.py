import re
import urllib.error

import pytest
from playwright.sync_api import expect


@pytest.fixture(scope="module")
def lesson(open_notebook):
    return open_notebook("notebooks/02_line_search.ipynb").run_all()


def test_the_server_is_local_and_wants_its_token(lab):
    assert lab.info["hostname"] == "localhost"
    assert b"02_line_search" in lab.request("api/contents/notebooks")
    with pytest.raises(urllib.error.HTTPError, match="403"):
        lab.request("api/contents/notebooks", token=False)


def test_an_explorer_opens_on_the_values_given(lesson):
    caption = lesson.explorer("onl.dsc").caption
    expect(caption).to_contain_text("Iteration 1. From 1 with δ = 0.5,")
    expect(caption).to_contain_text("tol = 0.01.")


def test_the_picture_follows_delta_and_m_while_they_are_dragged(lesson):
    explorer = lesson.explorer("onl.dsc")
    explorer.drag("δ", -40)
    expect(explorer.caption).not_to_contain_text("δ = 0.5,")
    with explorer.changing():
        explorer.handle("iteration").press("ArrowRight")
    expect(explorer.caption).to_contain_text("Iteration 2.")
    explorer.drag("M", -60)


def test_a_click_sets_the_start(lesson):
    explorer = lesson.explorer("onl.dsc")
    with explorer.changing():
        explorer.click(0.8, 0.5)
    expect(explorer.box("start")).not_to_have_value("1")
    assert 5 < float(explorer.box("start").input_value()) < 15


def test_a_bad_formula_keeps_the_picture(lesson):
    explorer = lesson.explorer("onl.golden_section")
    before = explorer.picture()
    explorer.box("f =").fill("sinn(x)")
    explorer.box("f =").press("Enter")
    expect(explorer.problem).to_contain_text("sinn")
    assert explorer.picture() == before
    explorer.box("f =").fill("sen x")
    with explorer.changing():
        explorer.box("f =").press("Enter")
    expect(explorer.problem).to_have_count(0)


def test_play_runs_to_the_last_iteration(lesson):
    explorer = lesson.explorer("onl.golden_section")
    explorer.root.locator(".widget-play button").first.click()
    expect(explorer.caption).to_contain_text("Iteration 10.")


def test_the_box_the_counter_and_the_sliders_keep_in_step(lesson):
    explorer = lesson.explorer("onl.golden_section")
    stepper = explorer.handle("iteration")
    counter = explorer.root.get_by_text(re.compile(r"^\d+ of"))
    stepper.press("End")
    explorer.settle()
    for key in ("ArrowRight", "ArrowLeft"):
        before, steps = explorer.box("ε").input_value(), counter.inner_text()
        for _ in range(6):
            explorer.handle("ε").press(key)
        explorer.settle()
        expect(explorer.box("ε")).not_to_have_value(before)
        expect(counter).not_to_have_text(steps)
        expect(explorer.caption).to_contain_text(f"tol = {explorer.box('ε').input_value()}")
        last = counter.inner_text().split()[-1]
        expect(counter).to_have_text(f"{last} of {last}")
        expect(stepper).to_have_attribute("aria-valuemax", f"{last}.0")
        expect(stepper).to_have_attribute("aria-valuenow", f"{last}.0")


def test_mu_leaves_the_background_alone(lesson):
    explorer = lesson.explorer("onl.armijo")
    before = explorer.picture("background")[1]
    explorer.drag("μ", 25)
    assert explorer.picture("background")[1] == before


def test_the_still_picture_gives_way_to_the_live_one(lesson):
    cell = lesson.page.locator(".jp-CodeCell").filter(has_text="explore(onl.dsc")
    expect(cell.locator(".jp-OutputArea-child")).to_have_count(1)
    expect(cell.locator(".onl-explorer")).to_be_visible()
    expect(cell.locator("img")).to_have_count(0)
