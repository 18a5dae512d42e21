import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy

import onl_course as onl
from onl_course.exercises import calculation, formula, value
from onl_course.grading.answers.plain import plain

X, Y = sympy.symbols("x y")


def verdict(part, given, right):
    return part.judge(json.loads(json.dumps(plain(given))), plain(right))


@pytest.mark.parametrize(
    ("right", "forms"),
    [
        (2 / 3, [0.67, 0.66, 0.667, 0.6666, "2/3", " 0,67 ", (0, 67), Fraction(2, 3), 2 / 3 + 0j]),
        (2 / 3, [np.float32(0.67), np.longdouble(2) / 3, np.array([[2 / 3]]), Decimal("0.667")]),
        (2**0.5, [sympy.sqrt(2), "√2", sympy.Float(1.414), 1.41]),
        (18, [18.0, np.int8(18), "18", sympy.Integer(18)]),
        (0, [-0.0, 1e-9, "0"]),
        (1234567.891, [np.float32(1234567.891)]),
        ([1, -2.5], [(1, -2.5), "(1; −2,5)", "[1, -2.5]", ["1", "-5/2"], np.array([[1, -2.5]])]),
        ([1, -2.5], [sympy.Matrix([1, -2.5]), sympy.Tuple(1, -2.5), {"x": 1, "y": -2.5}.values()]),
        ([[1, 0], [2, 3]], ["(1, 0) (2, 3)", sympy.Matrix([[1, 0], [2, 3]]), ["(1; 0)", (2, 3)]]),
        (False, [np.False_, "No", "não", 0, sympy.false]),
        ([True, False], [np.array([2, 0]) > 1, "yes, no", ["T", "F"], ["V", "F"]]),
        ("minimum", ["Minimum.", "min", "minimizer", "mínimo", "a local minimum"]),
        ("saddle", ["saddle point", "ponto de sela", onl.classify("xy", [0, 0]).kind]),
        ("positive semidefinite", ["Positive semi-definite", "semidefinida positiva"]),
    ],
)
def test_a_right_answer_in_any_form(right, forms):
    assert [form for form in forms if verdict(value(), form, right).status != "correct"] == []


@pytest.mark.parametrize(
    ("right", "forms"),
    [
        (2 / 3, [0.7, 0.65, 0.669, -2 / 3, np.nan, np.inf, "abc", "x", [], [2 / 3] * 3, 1j, print]),
        (18, [17, 18.01, 10**400, range(10**9), np.zeros(10**6), {"a": 18}]),
        (0.004, [0]),
        (1, [True]),
        ([1, 2], [[2, 1], [1], [1, 2, 2], 1, [1, ...], "1", [[1, 2], [1, 2]]]),
        (True, [False, 2, "maybe", [True, False]]),
        ("minimum", ["maximum", "not a minimum", "minimum or maximum", 0]),
        ("positive semidefinite", ["positive definite"]),
    ],
)
def test_a_wrong_answer_in_any_form(right, forms):
    assert [form for form in forms if verdict(value(), form, right).status != "wrong"] == []


def test_any_order():
    part, right = value(any_order=True), [[1, 2], [3, 4]]
    assert verdict(part, {(3, 4), (1, 2)}, right).score == 1
    assert verdict(part, [[1, 2], [1, 2]], right).score == 0
    assert verdict(part, [[2, 1], [4, 3]], right).score == 0


def test_formulas_are_compared_by_their_values():
    part, right = formula("x, y"), "x(x - 1)/3 + y"
    for form in (
        "y + x²/3 − x/3",
        "0,333x^2 - 0,333x + y",
        "(x1^2 - x1)/3 + x2",
        X * (X - 1) / 3 + Y,
    ):
        assert verdict(part, form, right).score == 1
    for form in ("x(x + 1)/3 + y", "x(x - 1)/2 + y", "z", "x +", "ln(-x)", 1):
        assert verdict(part, form, right).status == "wrong"


def test_a_calculation_earns_its_share():
    # On x², a step of h = 0.1 multiplies x by 0.8, and then h = 0.2 by 0.6.
    part = calculation(onl.gradient_method, "x^2", 5, iterations=2, ask=["x", "f"], h=0.1)

    def score(*rows):
        return verdict(part, list(rows), None).score

    assert score({"x": 4, "f": 16}, {"x": "2,4", "f": 5.76}) == 1
    assert score({"x": 4, "f": 16}, {"x": ..., "f": ...}) == 0.5
    assert score({"x": 3, "f": 9}, {"x": 1.8, "f": 3.24}) == 0.75
    assert score({"h": 0.2}, {"h": 0.4}) == score({"z": 1}) == score(4, 2.4) == 0
