"""The true minimiser of gᵀd + ½dᵀHd in the ball ‖d‖ ≤ Δ, from the eigenvalues of H."""

import math

import numpy as np

from ...core.types import Matrix, Vector, norm


def minimise_in_ball(g: Vector, H: Matrix, radius: float) -> tuple[Vector, float]:
    """The minimiser and, if it lies inside the ball, the least curvature; else 0."""
    curvatures, axes = np.linalg.eigh(H)
    d, inside = _along_axes(g @ axes, curvatures, radius)
    return axes @ d, float(curvatures[0]) if inside else 0.0


def largest_change(
    g: Vector, H: Matrix, radius: float, at_centre: float = 0
) -> tuple[Vector, float]:
    """Where |c + gᵀd + ½dᵀHd| is greatest in the ball, and that value."""
    curvatures, axes = np.linalg.eigh(H)
    slopes = g @ axes
    lowest = _along_axes(slopes, curvatures, radius)[0]
    highest = _along_axes(-slopes[::-1], -curvatures[::-1], radius)[0][::-1]
    sizes = [abs(at_centre + slopes @ d + curvatures @ (d * d) / 2) for d in (lowest, highest)]
    return axes @ (lowest if sizes[0] >= sizes[1] else highest), float(max(sizes))


def _along_axes(slopes: Vector, curvatures: Vector, radius: float) -> tuple[Vector, bool]:
    """dᵢ = -gᵢ/(λᵢ + μ), with the least μ ≥ max(0, -λ₁) that keeps d in the ball."""
    scale = max(norm(slopes) / radius, float(np.abs(curvatures).max()))
    if scale == 0:
        return 0 * slopes, True
    g, lowest = slopes / radius / scale, curvatures[0] / scale
    raised = curvatures / scale - min(0, lowest)
    g = np.where(np.abs(g) > 1e-30, g, 0)
    mu = max(0, float((np.abs(g) - raised).max()))  # below this, one coordinate alone is too long
    for _ in range(60):
        shifted = np.where(g == 0, 1, raised + mu)
        d = -g / shifted
        length = norm(d)
        if length <= 1 + 1e-12:
            break
        # Newton's method on 1/‖d‖ = 1, which is nearly linear in μ and never overshoots.
        mu += (length - 1) * length**2 / float(d @ (d / shifted))
    if mu > 0:
        return radius * d / max(1, length), False
    if lowest < 0:
        # The hard case: g has no part along the most negative curvature, so add one to d.
        d[0] += math.sqrt(max(0, 1 - length**2))
    return radius * d, lowest >= 0
