"""The explorer's behaviour, without a browser."""

import re

import ipywidgets as widgets
import numpy as np
import pytest
from handling import Gesture, canvas, click, control, descendants, picture, text

import onl_course as onl
from onl_course.methods.catalogue import IN_SEVERAL_VARIABLES
from onl_course.views.explorer.explorer import arguments_of, on_new_result

EXPLORERS = {
    "golden": lambda: onl.explore(onl.golden_section, "x^2 - x", (-1, 2)),
    "fibonacci": lambda: onl.explore(onl.fibonacci, "x^2 - x", (-1, 2), tol=0.1),
    "fibonacci with N": lambda: onl.explore(onl.fibonacci, "x^2 - x", (-1, 2), 5),
    "dichotomous": lambda: onl.explore(onl.dichotomous, "x^2 - x", (-1, 3), tol=0.01),
    "parabolic": lambda: onl.explore(onl.parabolic, "e^x - 3x", (0, 1, 2)),
    "dsc": lambda: onl.explore(onl.dsc, "e^x - 3x", 4, M=0.5),
    "armijo": lambda: onl.explore(onl.armijo, "x^2 + 4y^2", [2, 1]),
    "wolfe": lambda: onl.explore(onl.wolfe, "x^2 + 4y^2", [2, 1], mu=0.01),
    "exact": lambda: onl.explore(onl.exact_line_search, lambda x: x**4, 2),
    "hessian": lambda: onl.explore(onl.definiteness, [[2, 0], [0, 1]]),
    "direction": lambda: onl.explore(onl.directional_derivative, "x^2 + 4y^2", [2, 1], [1, 0]),
}


@pytest.mark.parametrize("name", EXPLORERS)
def test_every_slider_works_at_both_ends(name):
    explorer = EXPLORERS[name]()
    sliders = [w for w in descendants(explorer) if type(w).__name__.endswith("Slider")]
    assert sliders
    for slider in sliders:
        first, seen = slider.value, set()
        for end in (slider.min, slider.max):
            slider.value = 10.0**end if isinstance(slider, widgets.FloatLogSlider) else end
            assert "onl-problem" not in text(explorer)
            seen.add((str(picture(explorer)), text(explorer)))
        assert len(seen) == 2 or slider.description == "θ"
        slider.value = first


@pytest.mark.parametrize("name", IN_SEVERAL_VARIABLES)
def test_every_control_of_a_method_in_the_plane_reaches_the_run(name):
    explorer = onl.explore(name, "x^2 + 3y^2 + x^4 + xy", [2, 1], max_iter=20)
    for widget in list(descendants(explorer)):
        if isinstance(widget, widgets.Dropdown):
            values = [value for _, value in widget.options[1:]]
        elif isinstance(widget, widgets.FloatSlider | widgets.FloatLogSlider):
            log = isinstance(widget, widgets.FloatLogSlider)
            values = [10.0**end if log else end for end in (widget.min, widget.max)]
        else:
            continue
        first = widget.value
        for value in values:
            before, changed = explorer.result, value != pytest.approx(widget.value, abs=0)
            widget.value = value
            assert "onl-problem" not in text(explorer)
            assert explorer.result is not before or not changed
        widget.value = first


def test_a_number_left_to_the_method_can_be_typed_and_taken_back():
    explorer = EXPLORERS["dichotomous"]()
    control(explorer, "gap").value = "0,002"
    assert explorer.result.initial.x4 == pytest.approx(1.001)
    control(explorer, "gap").value = ""
    assert explorer.result.initial.x4 == pytest.approx(1.02)
    control(explorer, "rule").value = "thirds"
    assert explorer.result.initial.x4 == pytest.approx(5 / 3)


def test_a_click_moves_the_nearest_of_three_points():
    explorer = onl.explore(onl.parabolic, "e^x - 3x", (0, 1, 2), window=(-4, 4))
    click(explorer, 0.25, 0.5)
    assert [point.x for point in explorer.result.initial.kept] == [-2, 1, 2]


def test_a_simplex_can_be_typed_and_moved():
    explorer = onl.explore(onl.nelder_mead, "x^2 + y^2", [1, 1], window=((-4, 4), (-3, 3)))
    control(explorer, "start").value = "(1; 0,5), (2, 1), (1, 3)"
    assert explorer.result.initial.vertices.tolist() == [[1, 0.5], [2, 1], [1, 3]]
    click(explorer, 0.25, 0.5)
    assert explorer.result.initial.vertices.tolist() == [[-1, 0.5], [-2, 0], [-2, 2.5]]


def test_sliders_run_the_method_with_their_values_over_the_same_background():
    explorer = onl.explore(onl.dsc, "e^x - 3x", 4, delta=0.37, M=0.5, window=(-2, 6))
    (background, overlay), _ = picture(explorer)
    control(explorer, "M").value = 0.25
    assert repr(explorer.result) == repr(onl.dsc("e^x - 3x", 4, delta=0.37, M=0.25))
    control(explorer, "δ").value = 2
    assert repr(explorer.result) == repr(onl.dsc("e^x - 3x", 4, delta=2, M=0.25))
    assert picture(explorer)[0][0] == background and picture(explorer)[0][1] != overlay


def test_the_iteration_is_told_in_words_and_remembered():
    explorer = EXPLORERS["dsc"]()
    control(explorer, "iteration").value = 9
    assert "Iteration 9." in text(explorer)
    control(explorer, "M").value = 0.05
    assert f"Iteration {explorer.result.nit}." in text(explorer)
    control(explorer, "M").value = 0.5
    assert "Iteration 9." in text(explorer)


@pytest.mark.parametrize(
    ("box", "typed", "words"),
    [
        ("f =", "2x +", "missing"),
        ("f =", "x + y", "2 variables"),
        ("f =", "<b>", "&lt;"),
        ("start", "a", "only numbers"),
        ("f =", "ln(-x)", "NaN at the start"),
    ],
)
def test_bad_input_shows_a_message_and_keeps_the_picture(box, typed, words):
    explorer = EXPLORERS["dsc"]()
    before, good = picture(explorer), control(explorer, box).value
    control(explorer, box).value = typed
    assert words in text(explorer) and picture(explorer) == before
    control(explorer, box).value = good
    assert "onl-problem" not in text(explorer) and picture(explorer) == before


def test_a_new_formula_is_run_and_drops_the_old_gradient():
    explorer = onl.explore(onl.exact_line_search, lambda x: x * x, 3, grad=lambda x: 2 * x)
    control(explorer, "f =").value = "(x - 1)²"
    assert explorer.result.x == pytest.approx(1)


def test_an_error_in_the_users_function_is_shown():
    explorer = onl.explore(onl.dsc, lambda x: x * x if x < 50 else 1 / 0, 3)
    control(explorer, "start").value = "60"
    assert "ZeroDivisionError" in text(explorer) and "x = 60" in text(explorer)


def test_a_click_sets_the_start():
    explorer = onl.explore(onl.dsc, "x^2", 3, window=(-10, 10))
    click(explorer, 0.25, 0.5)
    assert explorer.result.initial.x == -5 and control(explorer, "start").value == "-5"

    explorer = onl.explore(onl.golden_section, "x^2", (-8, 8), window=(-10, 10))
    click(explorer, 0.75, 0.5)
    assert (explorer.result.initial.x1, explorer.result.initial.x2) == (-8, 5)

    explorer = onl.explore(onl.armijo, lambda v: v @ v, [1, 1], window=((-4, 4), (-3, 3)))
    click(explorer, 0.75, 0.25)
    np.testing.assert_array_equal(explorer.result.initial.x, [2, -1.5])


def test_sample_points_can_be_moved_onto_a_conic():
    points = [(1, 0), (0, 1), (-1, 0), (0, -1), (0.6, 0.8), (0, 0)]
    explorer = onl.explore(onl.poisedness, points, centre=[0, 0], window=((-2, 2), (-1.5, 1.5)))
    control(explorer, "y₅ across").value, control(explorer, "y₅ up").value = 0.8, -0.59
    # ℓ₅ is 1 - x² - y² over its value at y₅.
    assert explorer.result.Lambda >= 1 / (1 - 0.8**2 - 0.59**2) > 80
    click(explorer, 0.7, 0.3)
    assert "conic x1^2 + x2^2 - 1 = 0" in text(explorer)
    click(explorer, 0.1, 0.5)
    assert explorer.result.poised and "(-1.6, 0)" in control(explorer, "the other points").value


def test_chapter_one_explorers():
    hessian = EXPLORERS["hessian"]()
    control(hessian, "h₁₂").value = 2
    assert hessian.result == "indefinite" and "D₂ = −2" in text(hessian)

    direction = EXPLORERS["direction"]()
    control(direction, "θ").value = 270
    assert (direction.result.slope, direction.result.kind) == (-8, "descent")


def test_one_output_holds_the_widget_and_its_still_picture(monkeypatch):
    shown = []
    monkeypatch.setattr(
        "onl_course.views.explorer.explorer.display", lambda x, **more: shown.append((x, more))
    )
    EXPLORERS["dsc"]()._ipython_display_()
    ((data, more),) = shown
    assert "application/vnd.jupyter.widget-view+json" in data
    assert data["image/png"].startswith(b"\x89PNG") and "run this cell" in data["text/plain"]
    assert "The run up to iteration 1" in more["metadata"]["image/png"]["alt"]


def test_a_value_between_a_sliders_steps_survives_the_browser():
    explorer = onl.explore(onl.dsc, "e^x - 3x", 4, delta=0.25, M=0.33, tol=0.5)
    for letter, nearest_step in {"δ": 10**-0.6, "M": 0.35, "ε": 10**-0.25}.items():
        control(explorer, letter).value = nearest_step
    assert repr(explorer.result) == repr(onl.dsc("e^x - 3x", 4, delta=0.25, M=0.33, tol=0.5))


def test_a_parameter_can_be_typed():
    explorer = EXPLORERS["dsc"]()
    (box,) = (
        w for w in descendants(explorer) if getattr(w, "tooltip", "") == "Type any value of M"
    )
    box.value = "0,125"
    assert explorer.result.steps[0].next_delta == control(explorer, "M").value == 0.125
    box.value = "2"
    assert "0 &lt; M &lt; 1" in text(explorer) and explorer.result.steps[0].next_delta == 0.125


def test_a_listener_hears_of_each_new_run_and_of_no_refused_one():
    explorer, heard = EXPLORERS["dsc"](), []
    on_new_result(explorer, lambda: heard.append(arguments_of(explorer)["start"]))
    for typed in ("2", "two", "3"):
        control(explorer, "start").value = typed
    control(explorer, "iteration").value = 2
    assert heard == [2, 3]
    assert repr(onl.dsc(**arguments_of(explorer))) == repr(explorer.result)


# Dragging

LINE, PLANE = (-4, 4), ((-4, 4), (-3, 3))
BOWL = "x^2 + 3y^2 + x^4 + xy"
SIMPLICES = ["spendley", "nelder_mead", "multidirectional_search"]


def shares(x, y=0):
    return (x + 4) / 8, (y + 3) / 6


def handles(explorer):
    return [place for panel in canvas(explorer).panels for place in panel["handles"]]


def grab(explorer, *point):
    """Press on the handle that is at this point of LINE or PLANE."""
    wanted = pytest.approx(shares(*point)[: len(point)])
    (place,) = (place for place in handles(explorer) if place[: len(point)] == wanted)
    return Gesture(explorer, place, on_handle=True)


def first_points(run):
    return np.atleast_2d(getattr(run.initial, "vertices", run.initial.x)).tolist()


def axes(explorer):
    return next((panel.x, panel.y) for panel in canvas(explorer).shown if panel.handles)


@pytest.mark.parametrize("name", IN_SEVERAL_VARIABLES)
def test_every_method_in_the_plane_runs_again_before_the_hand_lets_go(name):
    explorer = onl.explore(name, BOWL, [2, 1], max_iter=8, window=PLANE)
    hand = Gesture(explorer, handles(explorer)[0], on_handle=True)
    for point in ([-2, 1.5], [1, -2.25]):
        before = picture(explorer)
        hand.move(*shares(*point))
        assert picture(explorer) != before and "onl-problem" not in text(explorer)
        typed = control(explorer, "start").value
        assert f"({point[0]}, {point[1]})" in typed
        again = onl.METHODS[name](**arguments_of(explorer) | {"start": typed})
        assert repr(again) == repr(explorer.result)
        assert any(place == pytest.approx(shares(*point)) for place in handles(explorer))


@pytest.mark.parametrize("name", [*IN_SEVERAL_VARIABLES, "dsc"])
def test_a_python_function_of_one_number_goes_on_getting_one(name):
    def f(x):
        assert isinstance(x, float)
        return (x - 1) ** 2 + x**4

    explorer = onl.explore(name, f, 2, max_iter=8, window=LINE)
    grab(explorer, 2).move(*shares(-3))
    assert control(explorer, "start").value == "-3" and "onl-problem" not in text(explorer)
    assert handles(explorer)[0][0] == pytest.approx(1 / 8)


@pytest.mark.parametrize("name", ["armijo", "wolfe", "exact_line_search"])
def test_a_step_rules_point_is_dragged_on_the_second_panel(name):
    explorer = onl.explore(name, BOWL, [2, 1], window=PLANE)
    grab(explorer, 2, 1).move(*shares(-1, 0.5))
    assert explorer.result.initial.x.tolist() == [-1, 0.5]


@pytest.mark.parametrize("name", ["golden_section", "fibonacci", "dichotomous"])
def test_an_end_keeps_to_the_hand_as_it_nears_and_passes_the_other(name):
    explorer = onl.explore(name, "x^2", (-3, 1), tol=0.1, window=LINE)
    hand = grab(explorer, -3)
    for x, interval in ((0.5, "(0.5, 1)"), (3, "(1, 3)"), (-2, "(-2, 1)")):
        hand.move(*shares(x))
        assert control(explorer, "interval").value == interval
    assert (explorer.result.initial.x1, explorer.result.initial.x2) == (-2, 1)


def test_one_of_three_points_passes_the_others():
    explorer = onl.explore(onl.parabolic, "e^x - 3x", (0, 1, 2), window=LINE)
    hand = grab(explorer, 0)
    for x in (1.5, 3):
        hand.move(*shares(x))
    assert [point.x for point in explorer.result.initial.kept] == [1, 2, 3]


@pytest.mark.parametrize("name", SIMPLICES)
@pytest.mark.parametrize("held", range(3))
def test_a_vertex_keeps_to_the_hand_while_its_rank_changes(name, held):
    others = [[1, 0], [0, 2], [3, 1]]
    explorer = onl.explore(name, "x^2 + y^2", others, max_iter=3, window=PLANE)
    hand = grab(explorer, *others.pop(held))
    for point in ([-0.25, 0], [-3.5, -2.5], [-1.5, 0]):
        hand.move(*shares(*point))
        assert sorted(first_points(explorer.result)) == sorted([point, *others])


def test_a_simplex_in_one_variable_has_two_handles():
    explorer = onl.explore(onl.nelder_mead, "x^2", 2, step=1, window=LINE)
    grab(explorer, 3).move(*shares(-1))
    assert first_points(explorer.result) == [[-1], [2]]
    click(explorer, *shares(1))
    assert first_points(explorer.result) == [[1], [4]]


def test_a_regular_simplex_moves_whole_or_gives_round_vertices():
    explorer = onl.explore(onl.spendley, BOWL, [2, 1], step=1, max_iter=3, window=PLANE)
    click(explorer, *shares(0, 0))
    assert control(explorer, "start").value == "(0, 0)"
    grab(explorer, 0, 0).move(*shares(-1, -1))
    # cos 15° = 0.9659 and sin 15° = 0.2588
    assert control(explorer, "start").value == "(-1, -1), (0.97, 0.26), (0.26, 0.97)"


def test_moving_a_whole_simplex_leaves_no_round_off_in_the_box():
    start = [(0.1, 0.1), (0.4, 0.1), (0.1, 0.8)]
    explorer = onl.explore(onl.nelder_mead, "x^2 + y^2", start, window=PLANE)
    click(explorer, *shares(-0.3, -0.7))
    assert control(explorer, "start").value == "(-0.3, -0.7), (0, -0.7), (-0.3, 0)"


def test_the_box_gets_no_more_digits_than_a_hand_can_aim_at():
    explorer = onl.explore(onl.newton, BOWL, [2, 1], window=PLANE)
    grab(explorer, 2, 1).move(*shares(-1.23456, 0.98765))
    assert control(explorer, "start").value == "(-1.23, 0.99)"


def test_a_sample_point_keeps_to_the_hand_as_it_passes_another():
    points = [(1, 0), (0, 1), (-1, 0), (0, -1), (0.6, 0.8), (0, 0)]
    explorer, heard = onl.explore(onl.poisedness, points, window=PLANE), []
    on_new_result(explorer, lambda: heard.append(arguments_of(explorer)["x"]))
    hand = grab(explorer, 0, 0)
    for x in (0.9, 2):
        hand.move(*shares(x, 0.25))
    assert heard == [0.9, 2]
    assert control(explorer, "the other points").value.startswith("(1, 0), (0, 1), (-1, 0)")


@pytest.mark.parametrize(
    ("name", "f", "start", "held", "good", "bad", "why"),
    [
        ("nelder_mead", BOWL, [(0, 0), (1, 1), (2, 0)], (2, 0), (3, 1), (2, 2), "on one line"),
        ("newton", "x - ln(x) + y^2", [2, 1], (2, 1), (1.5, 1), (-1, 1), "NaN at the start"),
        ("dsc", "x - ln(x)", 2, (2,), (3,), (-1,), "NaN at the start"),
        ("golden_section", "x^2", (-3, 1), (-3,), (-2,), (1,), "interval"),
    ],
)
def test_a_refused_place_says_why_and_loses_nothing(name, f, start, held, good, bad, why):
    explorer = onl.explore(name, f, start, window=PLANE if len(held) == 2 else LINE)

    def state():
        boxes = [w.value for w in descendants(explorer) if isinstance(w, widgets.Text)]
        return boxes, explorer.result, picture(explorer)[0], str(arguments_of(explorer))

    hand = grab(explorer, *held)
    hand.move(*shares(*good))
    before = state()
    for released in (False, True):
        hand.move(*shares(*bad), released=released)
        assert why in canvas(explorer).problem and state() == before
    control(explorer, "ε").value = 0.01
    assert not canvas(explorer).problem and str(before[0][1]) == state()[0][1]


@pytest.mark.parametrize(
    ("name", "f", "start"),
    [
        ("newton", "x^4 - 3x^2 + x", 2),
        ("dsc", "e^x - 3x", 4),
        ("golden_section", "e^(3x) - 3x", (-1, 2)),
        ("parabolic", "e^(3x) - 3x", (0, 1, 2)),
        ("armijo", BOWL, [2, 1]),
        ("nelder_mead", BOWL, [2, 1]),
        ("steepest_descent", "x^2 + 10y^2", [5, 1]),
    ],
)
def test_the_camera_holds_under_the_hand_and_then_gives_room(name, f, start):
    explorer = onl.explore(name, f, start)
    before = axes(explorer)
    hand = Gesture(explorer, handles(explorer)[0], on_handle=True)
    for place in ((0.45, 0.55), (0, 0), (0.9, 0.1), (1, 1)):
        hand.move(*place)
        assert axes(explorer) == before
    run = explorer.result
    hand.move(1, 1, released=True)
    assert explorer.result is run and axes(explorer)[0].high > before[0].high


def test_a_gesture_that_never_ends_does_not_lock_the_camera():
    explorer = onl.explore(onl.dsc, "x^2", 3)
    Gesture(explorer, handles(explorer)[0], on_handle=True).move(0.6, 0.5)
    control(explorer, "start").value = "500"
    assert axes(explorer)[0].high > 500


def test_a_handle_out_of_sight_waits_at_the_edge():
    explorer = onl.explore(onl.golden_section, "x - ln(x)", (-1, 9), window=LINE)
    (undefined, beyond) = handles(explorer)
    assert undefined == pytest.approx([3 / 8, 0]) and beyond[0] == 1


def test_a_late_move_on_a_picture_without_handles_does_nothing():
    explorer = onl.explore(onl.newton, BOWL, [2, 1], window=PLANE)
    hand = grab(explorer, 2, 1)
    control(explorer, "f =").value, control(explorer, "start").value = "x^2+y^2+z^2", "(1, 2, 3)"
    hand.move(0.5, 0.5)
    assert explorer.result.initial.x.tolist() == [1, 2, 3] and not handles(explorer)


def test_a_listener_hears_once_of_each_new_place():
    explorer, heard = onl.explore(onl.dsc, "x^2", 3, window=LINE), []
    on_new_result(explorer, lambda: heard.append(arguments_of(explorer)["start"]))
    hand = grab(explorer, 3)
    for x in (2, 2.001, -1):
        hand.move(*shares(x))
    hand.move(*shares(-1), released=True)
    assert heard == [2, -1]


@pytest.mark.parametrize(
    ("call", "options", "kind", "headline"),
    [
        # On x², a fixed step α multiplies x by 1 - 2α.
        (("steepest_descent", "x^2", 1), {"line_search": 0.25}, "success", "✓ Success"),
        (("steepest_descent", "x^2", 1), {"line_search": 1.5}, "failure", "✕ Diverged"),
        (("steepest_descent", "x^2", 1), {"line_search": 0.001}, "doubt", "Unfinished"),
        (("steepest_descent", "x - ln(x)", 3), {"line_search": 9}, "failure", "✕ Failed"),
        (("steepest_descent", "x^2", 1), {"line_search": 1e-20}, "failure", "✕ Stalled"),
        (("newton", "x^2 - y^2", [1, 1]), {}, "doubt", "In doubt"),
    ],
)
def test_each_ending_has_its_own_sign_and_word(call, options, kind, headline):
    explorer = onl.explore(*call, **options)
    ending = re.search(r'onl-ending onl-(\w+)"><b>(.*?)</b>', text(explorer))
    assert ending[1] == kind and headline in ending[2]


@pytest.mark.parametrize("name", ["steepest_descent", "quasi_newton", "conjugate_gradient"])
@pytest.mark.parametrize(("first", "alpha"), [("armijo", 0.01), (0.05, 0.05), ("0,05", 0.05)])
def test_the_menu_goes_to_a_fixed_step_and_back(name, first, alpha):
    explorer = onl.explore(name, "x^2 + 4y^2", [4, 1], line_search=first, max_iter=2)
    menu = control(explorer, "step length")
    (row,) = (
        w for w in descendants(explorer) if control(explorer, "α") in getattr(w, "children", ())
    )
    assert (row.layout.display == "none") == (first == "armijo") == (menu.value != "fixed")
    menu.value = "exact"
    # α = gᵀg / gᵀHg, with g = (8, 8) and H = diag(2, 8)
    assert explorer.result.steps[0].alpha == pytest.approx(0.2) and row.layout.display == "none"
    menu.value = "fixed"
    assert explorer.result.steps[0].alpha == arguments_of(explorer)["line_search"] == alpha
    control(explorer, "α").value = 0.1
    assert explorer.result.steps[0].x.tolist() == pytest.approx([3.2, 0.2])
    assert row.layout.display is None


@pytest.mark.parametrize("name", ["newton", "steepest_descent", "quasi_newton"])
def test_a_first_step_that_fails_is_a_failure_to_see_and_not_a_bad_start(name):
    # From 3, Newton's step is -6, and so is a fixed step of 9 against the slope of 2/3.
    options = {} if name == "newton" else {"line_search": 9}
    explorer = onl.explore(name, "x - ln(x)", 3, window=LINE, **options)
    assert "✕ Failed" in text(explorer) and "x = -3" in text(explorer)
    assert "not finite" in str(onl.explain(explorer.result)) and onl.plot(explorer.result).axes
    grab(explorer, 3).move(*shares(3.5))
    assert explorer.result.initial.x == 3.5 and not canvas(explorer).problem
