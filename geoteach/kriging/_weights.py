"""The weights and the multipliers of many targets at once, from the solver's factors.

The solver works with whitened data, orthonormal drift functions and, for a model with no sill,
a stand-in for the covariance. Each of these is undone here, to give `_system.py`'s unknowns.
"""

from __future__ import annotations

from itertools import compress, product
from typing import Any

import numpy as np

from .._types import Array, Index
from ._solver import Solver
from ._targets import Targets
from ._terms import Terms


def weights_at(solver: Solver, targets: Targets, which: Any) -> Array:
    """The weights (quantities, data of the neighborhood, targets)."""
    return _weights(solver, *_simple_kriging(solver, targets, which))


def multipliers_at(solver: Solver, targets: Targets, which: Any) -> Array:
    """The multipliers (quantities, functions of the drift, targets)."""
    terms = solver.terms
    white, unmet = _simple_kriging(solver, targets, which)
    multipliers = on_scaled_functions(solver, unmet)
    if terms.rises:
        excess = _excess(terms, targets, which, _weights(solver, white, unmet))
        # Each variable has a mean of its own, and its constant comes first.
        constants = slice(None, None, len(solver.drift) // len(terms.problem.means))
        multipliers[:, constants] -= np.where(solver.absent[constants], 0, excess)
    return on_given_functions(terms, multipliers)


def shared_out(weights: Array, into: Index) -> Array:
    """The weights of the input's rows, from those of the data, which are on the first axis.

    Rows that were averaged share their datum's weight, and a row that was dropped gets zero.
    """
    copies = np.bincount(into[into >= 0], minlength=len(weights))
    shares = (weights.T / copies).T
    return np.concatenate([shares, np.zeros((1, *weights.shape[1:]))])[into]


def on_scaled_functions(solver: Solver, coefficients: Array) -> Array:
    """Undo Gram-Schmidt, for coefficients (r, p, m) of the orthonormal functions."""
    found = coefficients.copy()
    for i in reversed(range(len(solver.drift))):
        found[:, i] -= (found[:, i + 1 :] * solver.steps[i + 1 :, i]).sum(axis=1)
        found[:, i] /= solver.steps[i, i]
    return found


def on_given_functions(terms: Terms, coefficients: Array) -> Array:
    """Undo the scaling, for coefficients (r, p, m) of the well-scaled functions."""
    if not coefficients.size:
        return coefficients
    problem = terms.problem
    monomials = problem.drift.powers(problem.dim)
    r, _, m = coefficients.shape
    scaled = coefficients.reshape(r, -1, len(monomials) + len(problem.others), m)
    given = np.zeros(scaled.shape)
    # A scaled coordinate is shift + slope·x. Multiply each monomial out.
    slope = 1 / terms.size()
    shift = 1 - terms.origin * slope
    for i, axes in enumerate(monomials):
        for takes_x in product([False, True], repeat=len(axes)):
            term = scaled[:, :, i]
            for axis, taken in zip(axes, takes_x, strict=True):
                term = term * (slope if taken else shift[axis])
            given[:, :, monomials.index(tuple(compress(axes, takes_x)))] += term
    low, width = problem.span
    others = scaled[:, :, len(monomials) :]
    given[:, :, len(monomials) :] = others / width
    given[:, :, 0] += (others * (1 - low / width)).sum(axis=2)
    return given.reshape(coefficients.shape)


def _simple_kriging(solver: Solver, targets: Targets, which: Any) -> tuple[Array, Array]:
    """The weights of the whitened data, and what they leave of each condition."""
    white = solver.whiten(solver.terms.with_targets(targets, which)[0])
    wanted = solver.terms.drift_at_targets(targets, which)
    unmet = np.zeros(wanted.shape)
    for i, left in enumerate(solver.unmet(white, wanted)):
        unmet[:, i] = left
    return white, unmet


def _weights(solver: Solver, white: Array, unmet: Array) -> Array:
    for i, f in enumerate(solver.drift):
        white = white + unmet[:, i, None] * f
    return solver.whiten.transposed(white)


def _excess(terms: Terms, targets: Targets, which: Any, weights: Array) -> Array:
    """What the stand-in for −γ adds to Σ w_j C_ij − C̄(x_i, V), for each variable of datum i.

    It is the kriging error of γ(x − origin), taken as if that were the variable.
    """
    at_targets = targets.support.toward(terms.origin - targets.coords[which].T)
    excess: Any = 0
    for u, at_data in terms.rises.items():
        sills = terms.problem.sills[u][:, terms.variable]
        excess += np.einsum("r...nt,...nt->r...t", weights[:, None], sills * at_data)
        excess -= targets.loadings[u].T[..., None] * at_targets[u]
    return np.asarray(excess)
