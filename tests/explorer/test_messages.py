"""What an explorer sends to the browser for one move."""

import ipywidgets as widgets
import pytest
from handling import Gesture, canvas, control, descendants

import onl_course as onl

ROSENBROCK = "100(y - x^2)^2 + (1 - x)^2", [-1.2, 1]


@pytest.fixture
def explorer():
    return onl.explore(onl.nelder_mead, *ROSENBROCK, tol=0.001)


@pytest.fixture
def sent(explorer, monkeypatch):
    """Each message as its widget and its state."""
    messages = []

    def note(widget, message, buffers=None):
        messages.append((widget, message["state"]))

    monkeypatch.setattr(widgets.Widget, "_send", note)
    return messages


def box_beside(explorer, letter):
    slider = control(explorer, letter)
    (pair,) = (w for w in descendants(explorer) if slider in getattr(w, "children", ()))
    return pair.children[1]


def test_a_move_of_a_slider_is_one_message_with_all_that_changed(explorer, sent):
    control(explorer, "α").set_state({"value": 1.5})
    ((sender, state),) = sent
    last = onl.nelder_mead(*ROSENBROCK, tol=0.001, alpha=1.5).nit
    states = state["cargo"]["states"]
    assert sender is canvas(explorer) and "panels" in state
    assert states[box_beside(explorer, "α").model_id] == {"value": "1.5"}
    assert states[control(explorer, "iteration").model_id] == {"max": last}
    assert {"value": f"1 of {last}"} in states.values()


def test_a_move_of_the_hand_is_one_message(explorer, sent):
    Gesture(explorer, [0.5, 0.5]).move(0.4, 0.4)
    ((_, state),) = sent
    start = control(explorer, "start")
    assert state["cargo"]["states"][start.model_id] == {"value": start.value}


def test_the_same_cargo_is_sent_again(explorer, sent):
    for _ in range(2):
        control(explorer, "α").value = 1
        control(explorer, "α").set_state({"value": 1.5})
    first, second = (state["cargo"] for _, state in sent if "cargo" in state)
    assert first["states"] == second["states"]


def test_the_box_follows_though_the_run_is_refused(explorer, sent):
    control(explorer, "f =").value = "sinn(x)"
    control(explorer, "α").set_state({"value": 1.5})
    assert sent[-1][1]["cargo"]["states"] == {box_beside(explorer, "α").model_id: {"value": "1.5"}}


def test_a_change_made_in_python_reaches_the_browser(explorer, sent):
    control(explorer, "α").value = 1.5
    assert (control(explorer, "α"), {"value": 1.5}) in sent
    assert (box_beside(explorer, "α"), {"value": "1.5"}) in sent
