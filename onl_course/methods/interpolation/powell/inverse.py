"""NEWUOA's inverse of the KKT matrix of least-change interpolation, and its update.

With the points' offsets yⱼ as the rows of Y, that matrix is

    W = [[A, 1, Y], [1ᵀ, 0, 0], [Yᵀ, 0, 0]],  where Aᵢⱼ = ½(yᵢᵀyⱼ)².

Column t of its inverse holds ℓₜ: weights λ for the Hessian Σ λⱼyⱼyⱼᵀ, then the value and the
gradient at the base. The row and column of the value are never needed, so they are left out.
"""

import math
from typing import NamedTuple

import numpy as np

from ....core.types import Matrix, Vector, norm


class Entry(NamedTuple):
    """What the inverse says about a point that might come in."""

    Hw: Vector  # each ℓⱼ at that point, and then n more numbers
    beta: float


class Inverse(NamedTuple):
    """The leading m × m block is kept as ZZᵀ, so that round-off cannot raise its rank."""

    Z: Matrix
    lower: Matrix  # the last n rows

    @staticmethod
    def of(Y: Matrix) -> "Inverse":
        """From nothing, in O(m³)."""
        (m, n), scale = Y.shape, np.abs(Y).max()
        A = ((Y / scale) @ (Y / scale).T) ** 2 / 2
        Q, R = np.linalg.qr(np.column_stack([np.ones(m), Y / scale]), mode="complete")
        null, linear_fit = Q[:, n + 1 :], (np.linalg.pinv(R[: n + 1]) @ Q[:, : n + 1].T)[1:]
        sizes, axes = np.linalg.eigh(null.T @ A @ null)
        Z = null @ axes / np.sqrt(np.maximum(sizes, 1e-17))
        gradients = linear_fit - linear_fit @ A @ Z @ Z.T
        lower = np.hstack([gradients / scale, -gradients @ A @ linear_fit.T * scale**2])
        return Inverse(Z / scale**2, lower)

    def lagrange(self, t: int) -> tuple[Vector, Vector]:
        """ℓₜ's weights λ, and its gradient at the base."""
        return self.Z @ self.Z[t], self.lower[:, t]

    def entry(self, Y: Matrix, best: int, d: Vector) -> Entry:
        """For the best point plus d, worked from that point so that large terms cancel."""
        m, x = len(Y), Y[best]
        Yd = Y @ d
        w = np.concatenate([Yd * (Yd / 2 + Y @ x), d])
        Hw = np.concatenate([self.Z @ (w[:m] @ self.Z) + d @ self.lower[:, :m], self.lower @ w])
        xd, dd = x @ d, d @ d
        beta = xd * xd + dd * (x @ x + 2 * xd + dd / 2) - w @ Hw
        Hw[best] += 1
        return Entry(Hw, float(beta))

    def denominators(self, entry: Entry) -> Vector:
        """σₜ = αₜβ + τₜ², by which replacing point t would multiply the determinant of W."""
        alphas = np.einsum("ij,ij->i", self.Z, self.Z)
        return np.asarray(alphas * entry.beta + entry.Hw[: len(alphas)] ** 2)

    def replaced(self, t: int, entry: Entry) -> "Inverse | None":
        """H + (αuuᵀ - βhhᵀ + τ(huᵀ + uhᵀ))/σ, with h = Heₜ and u = eₜ - Hw.

        None if round-off has made σ, which should be positive, useless.
        """
        m, row = len(self.Z), self.Z[t]
        h, u = np.concatenate(self.lagrange(t)), -entry.Hw
        u[t] += 1
        alpha, beta, tau = h[t], entry.beta, entry.Hw[t]
        sigma = alpha * beta + tau * tau
        if not tau * tau / 100 < sigma < math.inf:
            return None
        pair = np.array([u, h])
        lower = pair[:, m:].T @ (np.array([[alpha, tau], [tau, -beta]]) / sigma @ pair)
        lower += self.lower
        if not (length := norm(row)):
            return Inverse(self.Z, lower)
        # Only the combination of Z's columns along its row t changes.
        old = h[:m] / length
        new = (tau * old + length * u[:m]) / math.sqrt(sigma)
        Z = (math.copysign(1, tau) * new - old)[:, None] * (row / length)
        Z += self.Z
        return Inverse(Z, lower)

    def shifted(self, Y: Matrix, s: Vector) -> "Inverse":
        """The same inverse for the offsets Y - s. Z does not change."""
        m, middle = len(Y), Y - s / 2
        V = (middle * (middle @ s)[:, None] + (s @ s) / 4 * s).T
        VZ, cross = V @ self.Z, V @ self.lower[:, :m].T
        return Inverse(self.Z, self.lower + np.hstack([VZ @ self.Z.T, cross + cross.T + VZ @ VZ.T]))
