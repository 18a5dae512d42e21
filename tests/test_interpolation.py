import math

import numpy as np
import pytest
import sympy

import onl_course as onl

BOOK = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]
x1, x2 = sympy.symbols("x1 x2")


@pytest.mark.parametrize(
    ("basis", "determinant"), [("natural", -4), ("taylor", -1), ("lagrange", 1)]
)
def test_the_books_example(basis, determinant):
    found = onl.interpolate("x1 + x1^2 - x2 + 4x1^3 - 3x2^3", BOOK, basis=basis)
    assert found.values == (0, 6, -4, 38, 2, -26) and found.matrix.det() == determinant
    assert found.polynomial == 13 * x1**2 - 7 * x1 - 9 * x2**2 + 5 * x2
    assert sympy.expand(np.dot(found.basis, found.coefficients)) == found.polynomial
    assert found([0.5, 3]) == pytest.approx(-66.25)


def test_the_books_lagrange_polynomials():
    printed = [
        1 - 3 * x1 / 2 - 3 * x2 / 2 + x1**2 / 2 + x2**2 / 2 + x1 * x2,
        2 * x1 - x1**2 - x1 * x2,
        2 * x2 - x2**2 - x1 * x2,
        x1**2 / 2 - x1 / 2,
        x1 * x2,
        x2**2 / 2 - x2 / 2,
    ]
    assert list(onl.poisedness(BOOK).lagrange) == printed


def test_taylors_coefficients_are_the_derivatives():
    found = onl.interpolate("x1^2 + 3x1x2", BOOK, basis="taylor", centre=[1, "1/2"])
    assert found.coefficients == (sympy.Rational(5, 2), sympy.Rational(7, 2), 3, 2, 0, 3)


@pytest.mark.parametrize(("n", "degree"), [(1, 0), (1, 6), (2, 4), (3, 3), (9, 2), (20, 1)])
def test_a_polynomial_is_its_own_interpolant(n, degree):
    rng = np.random.default_rng(n)
    points, a = rng.normal(size=(math.comb(n + degree, n), n)), rng.normal(size=n)
    found, elsewhere = (
        onl.interpolate((1 + points @ a) ** degree, points, degree),
        rng.normal(size=(5, n)),
    )
    assert found(elsewhere) == pytest.approx((1 + elsewhere @ a) ** degree, rel=1e-5)
    symbols = sorted(found.polynomial.free_symbols, key=lambda s: int(s.name[1:] or 0))
    assert float(found.polynomial.subs(zip(symbols, elsewhere[0], strict=False))) == pytest.approx(
        found(elsewhere[0]), rel=1e-6
    )


@pytest.mark.parametrize("wobble", [0, 1 / 3], ids=["exact", "floats"])
def test_the_least_frobenius_norm(wobble):
    points = np.array([(0, 0), (1, 0), (0, 1), (2, 1), (-1, 3)]) + wobble
    values = [1, 4, -2, 0, 7]
    found = onl.interpolate(values, points)
    H = np.array(sympy.hessian(found.polynomial, (x1, x2)), dtype=float)
    # Every other interpolant adds a multiple of the conic through the points.
    u, v = points.T
    *_, a, b, c = np.linalg.svd(np.column_stack([u**0, u, v, u * u, u * v, v * v]))[2][-1]
    assert found(points) == pytest.approx(values, abs=1e-9)
    assert np.sum(H * [[2 * a, b], [b, 2 * c]]) == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(
    ("points", "degree", "words"),
    [
        ([(5, 0), (0, 5), (-5, 0), (3, 4), (4, -3), (-3, -4)], 2, "conic x1^2 + x2^2 - 25 = 0"),
        (
            [(2 + np.cos(k), np.sin(k)) for k in range(6)],
            2,
            "conic x1^2 - 4*x1 + x2^2 + 3 = 0, to within",
        ),
        ([(k, 2 * k + 1) for k in range(6)], 2, "line x1 - x2/2 + 1/2 = 0"),
        ([(0, 0), (1, 0), (0, 0)], 1, "y0 and y2 are the same"),
        (BOOK, 3, "needs 10 points, and there are 6"),
        ([(0, 0), (1, 0), (2, 0), (3, 0), (0, 1)], 2, "y0, y1, y2 already fix its value at y3"),
    ],
)
def test_a_set_that_is_not_poised_is_told_why(points, degree, words):
    verdict = onl.poisedness(points, degree)
    assert not verdict and verdict.Lambda == math.inf and words in verdict.message
    with pytest.raises(onl.InputError, match="not poised"):
        onl.interpolate("x + y", points, degree)


def test_exercise_5_6_7_depends_on_the_circles_centre():
    circle = np.array([(5, 0), (0, 5), (-5, 0), (3, 4), (4, -3), (4, 3)])
    terms = [(1, 0), (0, 1), (3, 0), (2, 1), (1, 2), (0, 3)]
    assert onl.poisedness(np.add(circle, [1, 2]), terms=terms) and not onl.poisedness(
        circle, terms=terms
    )


@pytest.mark.parametrize(("count", "degree"), [(3, 1), (5, 2), (6, 2), (10, 3)])
def test_lambda_is_the_largest_lagrange_value_in_the_ball(count, degree):
    verdict = onl.poisedness(
        np.random.default_rng(count).integers(-9, 9, (count, 2)), degree, centre=[1, 2], radius=7
    )
    r, turn = np.meshgrid(np.linspace(0, 7, 200), np.linspace(0, 2 * np.pi, 900))
    on_grid = sympy.lambdify((x1, x2), verdict.lagrange)(1 + r * np.cos(turn), 2 + r * np.sin(turn))
    assert verdict.Lambda == pytest.approx(np.abs(on_grid).max(), rel=1e-3)
