"""The covariance between the classes of a variogram, for generalized least squares."""

from __future__ import annotations

import numpy as np
import scipy

from .._models.model import Model
from .._models.tables import gamma_table
from .._numerics.progress import chunks
from .._types import Array, Index
from .experimental import Variogram
from .pairs import Pairs

MOST_DATA = 2000
MOST_CLASSES = 1500
MOST_ENTRIES = 1e8  # each class takes a matrix of data × data


def class_covariance(evs: list[Variogram], model: Model) -> Array:
    """Each class is a form zᵀAz, so for Gaussian data the covariance is 2 trace(A Γ A′ Γ).

    This is equation 15.5, where Γ holds γ between the data. A is the sum of d dᵀ / 2N over the
    N pairs, where d is 1 at the head and −1 at the tail. So with M = Γ A′ Γ, the covariance is
    the mean over those pairs of Mₕₕ + Mₜₜ − 2 Mₕₜ.
    """
    x = evs[0]._coords
    gamma = gamma_table(model, x)
    tail, head = np.concatenate([_pairs_by_class(e) for e in evs], axis=1)
    sizes = np.concatenate([e.pairs for e in evs])
    starts = np.append(0, np.cumsum(sizes))  # where the pairs of each class begin
    between = len(x) * tail + head  # where Mₕₜ stands in the flattened M
    covariance = np.empty((len(sizes), len(sizes)))
    for part in chunks(len(sizes), 1, "classes"):
        k = part.start
        own = slice(starts[k], starts[k + 1])
        M = _sandwich(gamma, tail[own], head[own])
        diagonal = M.diagonal().copy()
        rest = slice(starts[k], None)  # the earlier classes are done, by symmetry
        terms = diagonal[tail[rest]] + diagonal[head[rest]] - 2 * M.ravel()[between[rest]]
        means = np.add.reduceat(terms, starts[k:-1] - starts[k]) / sizes[k:]
        covariance[k, k:] = means
        covariance[k:, k] = means
    return covariance


def _sandwich(gamma: Array, tail: Index, head: Index) -> Array:
    """Γ A Γ, for the class of these pairs."""
    n = len(gamma)
    N = len(tail)
    if n >= N:
        differences = gamma[head] - gamma[tail]  # a row dᵀΓ for each pair
        return np.asarray(differences.T / (2 * N) @ differences)
    # With many pairs it is quicker to use A itself. 2N A has each datum's number of partners on
    # its diagonal, and −1 wherever two data are a pair.
    rows = np.append(tail, head)
    columns = np.append(head, tail)
    paired = scipy.sparse.csr_array((np.ones(2 * N), (rows, columns)), shape=(n, n))
    partners = np.bincount(rows, minlength=n)
    product = (partners[:, None] * gamma - paired @ gamma) / (2 * N)  # A Γ
    return np.asarray(gamma @ product)


def _pairs_by_class(ev: Variogram) -> Index:
    """The tails and the heads, with the pairs of the first class first."""
    found = []
    for block in Pairs(ev._coords, ev._classes.reach):
        if ev._cone is None:
            distance = block.distance
        else:
            distance, _ = ev._cone.select(block)
        k = ev._classes.of(distance)
        i, j = np.nonzero((k > 0) & (k <= len(ev._classes)))
        found.append([k[i, j], block.rows[i], block.columns[j]])
    k, tail, head = np.concatenate(found, axis=1)
    order = np.argsort(k, kind="stable")
    return np.array([tail[order], head[order]])


def require_suitable(evs: list[Variogram]) -> None:
    """Refuse variograms whose covariance is not that one, or is too much work."""
    x = evs[0]._coords
    for ev in evs:
        plain = ev.estimator == "matheron" and ev._weights is None
        if not plain or not np.array_equal(ev._coords, x):
            raise ValueError(
                "'generalized' needs plain, unweighted variograms of one set of data."
            )
    if len(x) > MOST_DATA:
        raise ValueError(
            f"'generalized' takes up to {MOST_DATA:,} data, not {len(x):,}. Use "
            "weights='cressie'."
        )
    classes = sum(len(e.lag) for e in evs)
    most = min(MOST_CLASSES, int(MOST_ENTRIES / len(x) ** 2))
    if classes > most:
        raise ValueError(
            f"With {len(x):,} data, 'generalized' takes up to {most:,} classes, and `ev` has "
            f"{classes:,}. Use fewer `bins`, or weights='cressie'."
        )
