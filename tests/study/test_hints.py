"""The second hint puts the student's numbers into the rule. Its arithmetic must give the value."""

import re

import numpy as np
import pytest
from printed_arithmetic import formulas, value_of

import onl_course as onl
from onl_course.topics.catalogue import TOPICS
from onl_course.tutor import hints
from onl_course.tutor.habits import EXACT
from onl_course.tutor.reading import work_through
from onl_course.tutor.rounded import values

PRACTISED = [name for name, topic in TOPICS.items() if topic.has("questions")]
KINDS = [(name, v) for name in PRACTISED for v in (None, *TOPICS[name].questions.variants)]
# A sentence that ends by working out the quantity itself, and does not only list numbers.
CALCULATES = re.compile(r"(^|minimised\. |take |, )\$[^$]*\$\.?$")


@pytest.mark.parametrize(("name", "variant"), KINDS)
def test_every_entry_has_one_and_its_arithmetic_gives_the_entry(name, variant):
    redone = 0
    for seed in range(max(6, len(TOPICS[name].questions.branches))):
        recipe = onl.practice(name, seed=seed, variant=variant)._recipe
        sheet = work_through(recipe, EXACT, recipe.iterations)
        for k, key in [(k, key) for k, row in sheet.worked.items() if k for key in row]:
            if (entry := sheet.worked[k][key]) is None:
                continue
            shown = sheet.substitution(k, key)
            assert shown, (seed, k, key)
            for sign in (1, -1) if recipe.calculator.maximize else (1,):
                text = shown._replace(sign=sign).written(recipe.calculator)
                assert not re.search(r"<[~\w:-]+>", text) and text.count("$") % 2 == 0
                if isinstance(entry, str) or not CALCULATES.search(text):
                    continue
                if (found := value_of(formulas(text)[-1].split(" = ")[-1])) is None:
                    continue
                flips = sign < 0 and shown.follows_sign and key in sheet._signed
                expected = np.ravel(values(entry)) * (-1 if flips else 1)
                if text.count("f\\left(") > 1 and len(found) < len(expected):
                    expected = expected[-1:]  # of several values of f, the last
                if "best of" not in text:
                    assert found == pytest.approx(expected, abs=2e-3, rel=1e-3), (seed, key, text)
                    redone += 1
    assert redone


def test_it_has_the_students_own_numbers_and_not_the_value():
    run = onl.dsc("x(40 - 2x)^2", 5, delta=1, M=0.5, max_iter=1, maximize=True)
    rows = [{"triple": (6, 7, 8), "f_triple": (4704, 4732, 4608), "x": "6,8"}]
    found = hints.on_error(onl.check(run, rows))
    assert found.rule.startswith("x in iteration 1: x* = x₂ + Δ(f₁ − f₃)")
    assert found.with_numbers == (
        r"$7 + \frac{1 \cdot (4704 - 4608)}{2 (4608 - 2 \cdot 4732 + 4704)}$"
    )
    assert "6.68" in found.value


@pytest.mark.parametrize(
    ("gradient", "expected"),
    [("4", r"$1 + 0.5 \cdot 4$"), ("-4", r"minimised. $1 - 0.5 \cdot \left(-4\right)$")],
)
def test_it_follows_the_students_sign_when_maximising(gradient, expected):
    run = onl.gradient_method("6x - x^2", 1, h=0.5, max_iter=1, maximize=True)
    feedback = onl.check(run, [{"k": 0, "gradient": gradient}, {"trial": 7}])
    assert hints.on_error(feedback).with_numbers.endswith(expected)


def test_a_miscopied_datum_is_sent_back_to_the_question():
    run = onl.newton("x^4", 2, max_iter=1)
    found = hints.on_error(onl.check(run, [{"k": 0, "x": 3}]))
    assert "given in the question" in found.rule and not found.with_numbers


GOLDEN = onl.golden_section("x^4 - 14x^3 + 60x^2 - 70x", (0, 2), max_iter=2)
GRADIENT = onl.gradient_method("x^2 + x y + 2y^2", (1, 1), h=0.1, max_iter=1)
NEWTON = onl.newton("x^4 + x y + y^2", (1, 1), max_iter=1)


@pytest.mark.parametrize(
    ("run", "row", "sources"),
    [
        # f(x₃) is f at x₃, whatever f is at the ends.
        (GOLDEN, {"k": 0, "x1": 0, "x2": 2, "x3": 0.7639, "x4": 1.2361, "f3": -21}, None),
        (GOLDEN, {"k": 0, "f4": -21}, "x₁, x₂, x₄"),
        (GOLDEN, {"x1": 0, "width": 1.7}, "x₂"),
        # x = x + d, and d solves a system in ∇²f. The new f has no part in the new ∇f.
        (NEWTON, {"gradient": (9, 7)}, "∇²f, d, x"),
        # f falls from 4 to 1.34 at the trial point. That value enters only by a comparison.
        (GRADIENT, {"trial": (0.7, 0.5), "verdict": "rejected"}, "f(x̄)"),
    ],
)
def test_it_blames_only_working_that_the_wrong_entry_comes_from(run, row, sources):
    _, _, blamed = onl.check(run, [row]).hint().partition("did not enter: ")
    assert blamed == (f"{sources}." if sources else "")


@pytest.mark.filterwarnings("error")
def test_it_can_blame_values_of_f_from_outside_its_domain():
    run = onl.dsc("x^x", 1.5, max_iter=1)  # which keeps -0.5, 0.5 and 1.5
    hint = onl.check(run, [{"triple": (-0.5, 0.5, 1.5), "f": 0.799}]).hint()
    assert hint.endswith(", x.")
