"""Least squares over matrices that must have no negative eigenvalue.

The problem is convex. So Newton's method, kept inside by the barrier −μ ln det B, reaches the
optimum in a few hundred steps as μ is lowered, whatever the number of variables.
"""

from __future__ import annotations

import numpy as np
import scipy

from .._numerics.progress import chunks
from .._types import Array

_BARRIERS = 10.0 ** -np.arange(1, 20)
_MOST_STEPS = 200  # for each μ
_NEAR_ENOUGH = 0.1  # after a step of this size, μ can be lowered


def closest_semidefinite(H: Array, c: Array, q: int) -> Array:
    """The matrices B[u], each q × q, that minimize Σₑ ½ bₑᵀ H[e] bₑ − c[e]ᵀ bₑ.

    e runs over the entries (i, j) with i ≤ j, row by row, and bₑ is B[:, i, j].
    """
    basis = _symmetric_basis(q)
    structures = c.shape[1]
    # Each B is held as A Aᵀ, so that rounding cannot give it a negative eigenvalue.
    roots = np.tile(np.eye(q), (structures, 1, 1)) / np.sqrt(structures)
    for stage in chunks(len(_BARRIERS), 1, "fitting"):
        mu = _BARRIERS[stage.start]
        for _ in range(_MOST_STEPS):
            change, size = _newton_step(H, c, roots, basis, mu)
            # Shortened so, a step stays inside and is sure to gain.
            moved = roots @ np.linalg.cholesky(np.eye(q) + change / (1 + size))
            # Roots with orthogonal columns keep the next system well scaled.
            axes, lengths, _ = np.linalg.svd(moved)
            roots = axes * lengths[:, None]
            if size < _NEAR_ENOUGH:
                break
    return np.asarray(roots @ roots.transpose(0, 2, 1))


def _newton_step(
    H: Array, c: Array, roots: Array, basis: Array, mu: float
) -> tuple[Array, float]:
    """The Δ for which A (I + Δ) Aᵀ is Newton's next B, and the size of that step."""
    i, j = np.triu_indices(roots.shape[1])
    B = roots @ roots.transpose(0, 2, 1)
    b = B[:, i, j]
    # effects[u][k, e] is what the k-th matrix of the basis adds to entry e of B[u].
    effects = np.array([(A @ basis @ A.T)[:, i, j] for A in roots])

    # The misfit's derivatives: H b − c and H by the entries, and from those, by the basis.
    slopes = np.einsum("euv,ve->ue", H, b) - c.T
    gradient = np.einsum("uke,ue->uk", effects, slopes)
    structures = range(len(roots))
    hessian = np.block(
        [[effects[u] * H[:, u, v] @ effects[v].T for v in structures] for u in structures]
    )
    # The barrier's: −μ ln det(I + Δ) is about −μ trace Δ + μ |Δ|² / 2.
    gradient -= mu * np.trace(basis, axis1=1, axis2=2)
    hessian += mu * np.eye(len(hessian))

    step = -scipy.linalg.cho_solve(scipy.linalg.cho_factor(hessian), gradient.ravel())
    size = np.sqrt(abs(step @ gradient.ravel()) / mu)
    change = np.tensordot(step.reshape(gradient.shape), basis, axes=1)
    return change, float(size)


def _symmetric_basis(q: int) -> Array:
    """Orthonormal matrices, of which every symmetric one is a combination."""
    i, j = np.triu_indices(q)
    basis = np.zeros((len(i), q, q))
    entry = np.where(i == j, 1, np.sqrt(0.5))
    basis[np.arange(len(i)), i, j] = entry
    basis[np.arange(len(i)), j, i] = entry
    return basis
