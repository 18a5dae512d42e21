"""The functions that the lessons keep coming back to."""

from ..core.problem import Problem

bowl = Problem("The tilted bowl", (1, 1), (-6,), "y^2 - 2xy - 6y + 2x^2 + 12")
rosenbrock = Problem("Rosenbrock", (-1.2, 1), (0,), "100(y - x^2)^2 + (1 - x)^2")
himmelblau = Problem("Himmelblau", (0, 0), (0,), "(x^2 + y - 11)^2 + (x + y^2 - 7)^2")
mckinnon = Problem("McKinnon", (1, 1), (-0.25,), "6x^2 + 354min(x; 0)^2 + y + y^2")
# On its crease x = y, between 0 and 1, no step parallel to an axis goes down.
ridge = Problem(
    "Dennis and Woods's ridge", (2, 2), (1,), "max((x - 1)^2 + (y + 1)^2; (x + 1)^2 + (y - 1)^2)/2"
)
springs = Problem(
    "Two springs",
    (0, 0),
    (-41.80823,),
    "4(sqrt(x^2 + (10 - y)^2) - 10)^2 + 0.5(sqrt(x^2 + (10 + y)^2) - 10)^2 - 5x - 5y",
)
wave = Problem("The wave", (-3, -1), (-1.062178,), "sin(x/2) + x^2 - cos(y)")
wiggle = Problem("The wiggle", (-0.5,), (-4.935177,), "(2x + 1)^2 - 5cos(10x)", interval=(-1, 0))
