import builtins
import contextlib
import math
import pickle

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import onl_course as onl
from onl_course.core.formula.formula import Formula
from onl_course.core.formula.numbers import read_numbers

X, Y = 0.7, 1.9
sin, cos, exp, log = math.sin, math.cos, math.exp, math.log

READINGS = [
    (["2x^2 - 2xy", "2*x**2-2*x*y", "2x² − 2xy", "2·x^2 – 2×x×y"], 2 * X**2 - 2 * X * Y),
    (["x1x2", "x_1x_2", "x₁x₂", "x_{1} x_{2}", "𝑥𝑦", "θ lambda"], X * Y),
    (["x1^2+x2^2", "x₁²+x₂²"], X**2 + Y**2),
    (["x(1-x)", "x[1-x]", "x (1 - x)"], X * (1 - X)),
    (["xy(1-x)"], X * Y * (1 - X)),
    (["rh(r+h)"], X * Y * (X + Y)),
    (["(x+1)(x-1)"], X**2 - 1),
    (["xsin(y)", "x sen y", "xSIN(y)"], X * sin(Y)),
    (["sin x cos y", "sinxcos(y)", "sin(x)cos(y)"], sin(X) * cos(Y)),
    (["sin^2(x)", "sin²x", "sin(x)^2", "sen^2 x"], sin(X) ** 2),
    (["sin 2x", "sin2x"], sin(2 * X)),
    (["sin x^2"], sin(X**2)),
    (["tg(x)", "tan x"], math.tan(X)),
    (["ln x", "log(x)"], log(X)),
    (["log10(x)", "log_10(x)", "log₁₀ x"], math.log10(X)),
    (["log2(x)"], math.log2(X)),
    (["log3(x)"], log(X, 3)),
    (["ln(x)y", r"\ln(x)y"], log(X) * Y),
    (["ln x / x"], log(X) / X),
    (["sqrt(x)", "√x", "√(x)", "x^(1/2)", "x^0,5", "x^½"], math.sqrt(X)),
    (["cbrt(x - 8.7)"], -2),
    (["e^x", "exp(x)", "exp x"], exp(X)),
    (["pi x", "πx", "PI*x"], math.pi * X),
    (["atan(x)", "arctg(x)"], math.atan(X)),
    (["sinh(x)", "senh x"], math.sinh(X)),
    (["x^2y", "x²y"], X**2 * Y),
    (["0,5x", ".5x", "(1/2)x", "x/2", "½x"], X / 2),
    (["1e-3x", "1E-3 x", "0,1e-2x"], X / 1000),
    (["2e^x"], 2 * exp(X)),
    (["-x^2"], -(X**2)),
    (["2^-x"], 2**-X),
    (["x⁻¹"], 1 / X),
    (["e^-x^2"], exp(-(X**2))),
    (["2^3^x"], 2 ** (3**X)),
    (["e^x sin x", "e^xsin(x)"], exp(X) * sin(X)),
    (["x/y/2"], X / Y / 2),
    (["x - -y"], X + Y),
    (["abs(x-1)", "|x-1|"], 1 - X),
    (["||x-1|-y|"], Y - 1 + X),
    (["2|x||y|"], 2 * X * Y),
    (["max(x, y)", "max(x,y)", "max(x;y)", "max(x1,x2,1)"], Y),
    (["max(x^2,1)"], 1),
    (["min(x; 0,5)", "min(x,0.5)", "min(x, (0,5))"], 0.5),
    (["max(0,5x)"], 5 * X),
    (["\ufeff x\u00a0+\u200b y\r\n", "z = x + y"], X + Y),
    (["f(r, h) = r - 2h", "f(r; h) = r - 2h", "f(price, cost) = price - 2cost"], X - 2 * Y),
    (["r - 2h"], Y - 2 * X),
    (["x2 - 2x10"], X - 2 * Y),
]


@pytest.mark.parametrize(("typed", "value"), [(t, v) for texts, v in READINGS for t in texts])
def test_reads_as_on_paper(typed, value):
    formula = Formula.of(typed)
    assert formula.value(np.array([X, Y][: len(formula.names)])) == pytest.approx(value)
    again = Formula.of(str(formula))
    assert (again.expr, again.names) == (formula.expr, formula.names)


@pytest.mark.parametrize(
    ("typed", "place", "words"),
    [
        ("e^2x", 3, r"e\^\(2x\) or \(e\^2\)x"),
        ("e^xy", 3, "two readings"),
        ("1/2x", 3, r"\(1/2\)x or 1/\(2x\)"),
        ("x/(x+1)(x-1)", 3, "two readings"),
        ("√2x", 2, "two readings"),
        ("sin x (1+x)", 5, "two readings"),
        ("sin2(x)", 4, "two readings"),
        ("sin^-1(x)", 5, "arcsin"),
        ("|2|x|-1|", 5, "two readings"),
        ("max(1,5,x)", 6, "two readings"),
        ("max(x)", 1, "two or more"),
        ("sinn(x)", 1, "Did you mean sin"),
        ("2 + erf(x)", 5, "not a known function"),
        ("gamma(x)", 1, "not a known function"),
        ("arcsec(x)", 1, "not a known function"),
        ("2x +", 5, "missing"),
        ("(x", 1, "never closed"),
        ("x)", 2, "closes nothing"),
        ("(x+1)2", 6, "sign is missing"),
        ("1 000x", 3, "sign is missing"),
        ("1.000,5x", 6, "decimal"),
        ("sin(x, y)", 6, "only max and min"),
        ("", 1, "empty"),
        ("f(x) = ", 7, "empty"),
        ("f(x) = x + y", 12, "not among the variables"),
        ("f(x, x) = x", 3, "different variables"),
        ("x = x^2", 5, "both sides"),
        ('__import__("os")', 1, "no meaning"),
        ("x.real", 2, "no meaning"),
        (r"\erf(x)y", 1, "not a known function"),
        ("x/0", 3, "division by zero"),
        ("x + sqrt(-1)", 9, "not a real number"),
    ],
)
def test_errors_point_at_the_place(typed, place, words):
    with pytest.raises(onl.InputError, match=f"character {place}: .*{words}") as caught:
        Formula.of(typed)
    assert str(caught.value).endswith("\n    " + " " * (place - 1) + "^")


@pytest.mark.parametrize(
    "typed",
    [
        "9^9^9^9",
        "(" * 10_000 + "x" + ")" * 10_000,
        "(" * 1000 + "x" + ")" * 1000,
        "x+" * 500_000,
        "sin " * 1000 + "x",
        "x^" * 1000 + "x",
        "1e999999999",
        "1e-999999999",
        "((2x)^1000)^1000",
        "exp(x + 1e9 ln(2))",
        "exp(exp(exp(10)))",
    ],
    ids=lambda typed: typed[:20],
)
def test_huge_input_is_refused_with_the_limit(typed):
    with pytest.raises(onl.InputError, match="limit is") as caught:
        Formula.of(typed)
    assert len(str(caught.value)) < 300


def test_typed_text_never_reaches_eval_or_sympify(monkeypatch):
    seen = []

    def spy(real):
        return lambda text, *rest, **named: seen.append(text) or real(text, *rest, **named)

    monkeypatch.setattr(builtins, "eval", spy(eval))
    monkeypatch.setattr(sympy, "sympify", spy(sympy.sympify))
    assert onl.dsc("q^2 - 8642q", 0).x == pytest.approx(4321)
    assert not [text for text in seen if isinstance(text, str) and "8642" in text]


PIECES = "x y 2 0,5 1e3 0 e pi sin ln max abs sqrt ( ) | ^ - + * / , ; ² = f(x)".split()  # noqa: SIM905


@settings(max_examples=400)
@given(st.lists(st.sampled_from([*PIECES, " "]), max_size=10).map("".join) | st.text(max_size=12))
def test_any_text_gives_a_formula_or_an_input_error(typed):
    with contextlib.suppress(onl.InputError):
        formula = Formula.of(typed)
        x = np.full(len(formula.names), 0.3)
        assert isinstance(formula.value(x), float)
        assert formula.gradient_at(x).shape == x.shape


def test_derivatives_are_exact():
    formula, x = Formula.of("x^3 y + |ln x| + max(x, y)"), np.array([0.5, 2.0])
    np.testing.assert_allclose(formula.gradient_at(x), [3 * 0.25 * 2 - 2, 0.125 + 1])
    np.testing.assert_allclose(formula.hessian_at(x), [[6 + 4, 0.75], [0.75, 0]])


def test_sympy_expressions_are_accepted_with_any_function():
    x = sympy.Symbol("x")
    assert onl.dsc((x - 2) ** 2 + sympy.Abs(x), 0).x == pytest.approx(1.5)
    # The gamma function's minimiser, OEIS A030169.
    assert onl.golden_section(sympy.gamma(x), (1, 2)).x == pytest.approx(1.461632, abs=1e-6)


def test_shown_back_in_the_order_typed():
    formula = Formula.of("100(y - x^2)^2 + 1/(1-x)")
    assert formula.latex() == r"100 \left(y - x^{2}\right)^{2} + \frac{1}{1 - x}"


@pytest.mark.parametrize(
    ("typed", "value", "written"),
    [
        ("2x", "3", r"2 \left(3\right)"),
        ("x^2", "-3", r"\left(-3\right)^{2}"),
        ("1 - x", "-3", r"1 - \left(-3\right)"),
        ("sin(x)", "-3", r"\sin\left(-3\right)"),
        ("x^2", r"\frac{1}{3}", r"\left(\frac{1}{3}\right)^{2}"),
    ],
)
def test_substituted_numbers_get_the_brackets_they_need(typed, value, written):
    assert Formula.of(typed).latex([value]) == written


def test_a_start_of_the_wrong_length_lists_the_variables():
    with pytest.raises(onl.InputError, match=r"2 variables \(r, h\)"):
        onl.dsc("f(r, h) = r h", 1)


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        ("0,5", [0.5]),
        ("1/3", [1 / 3]),
        ("−2", [-2]),
        ("1e-3", [0.001]),
        ("(1; 2,5)", [1, 2.5]),
        ("[1, -2.5]", [1, -2.5]),
        ("(1,2)", [1, 2]),
        ("1, 2", [1, 2]),
        ("(1+1)/(2+2)", [0.5]),
    ],
)
def test_typed_numbers(typed, values):
    assert list(map(float, read_numbers("x", typed))) == pytest.approx(values)


@pytest.mark.parametrize("typed", ["", "(1, 2,5)", "1,2,3", "x", "1;;2", "(1; 2"])
def test_typed_numbers_that_are_unclear(typed):
    with pytest.raises(onl.InputError):
        read_numbers("x", typed)


def test_a_result_survives_pickling():
    run = onl.dsc("x^2", 3)
    assert repr(pickle.loads(pickle.dumps(run))) == repr(run)


@pytest.mark.parametrize(
    ("typed", "x", "value"),
    [
        ("(1 - x)^3", 3, -8),
        ("1/x", 0, math.inf),
        ("exp(-1/x^2)", 0, 0),
        ("x^3", -1e200, -math.inf),
        ("1/(1 + x^2)", 1e200, 0),
        ("abs(x^0.5)", -4, math.nan),
        ("abs((-4)^x)", 0.5, math.nan),
    ],
)
def test_a_point_has_its_ieee_value_where_python_would_raise_or_go_complex(typed, x, value):
    formula = Formula.of(typed)
    with np.errstate(all="ignore"):
        assert formula.unguarded_value(np.array([x], dtype=float)) == pytest.approx(
            value, nan_ok=True
        )
