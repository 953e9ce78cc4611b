"""Sequential Gaussian simulation: krige a point from those drawn so far, and add an error.

All the realizations follow one path, so that they share their kriging weights.
"""

from __future__ import annotations

from math import inf
from typing import Any, NamedTuple

import numpy as np
import scipy

from .._models.coregionalization import Coregionalization
from .._models.model import Model
from .._models.structure import Unsuitable
from .._models.tables import covariance_of_increments
from .._numerics.cores import for_each
from .._numerics.progress import chunks
from .._types import Array, Index, Random
from ..kriging._support import gammas
from ._audit import TRIALS, audit
from ._noise import white_noise
from ._path import nearest, path, predecessors, search_space
from ._sites import Sites
from ._suitability import afford

# The default. With fewer, a rough variogram is what was asked for, and is not audited.
NEIGHBORS = 32


class Stage(NamedTuple):
    """A stretch of the path: Y[new] = W Y + deviation · noise."""

    new: slice
    W: Any  # sparse, with a column for each value so far
    deviation: Array


def sequential(
    model: Model, sites: Sites, n: int, rng: Random, terms: int = NEIGHBORS
) -> Array:
    """Each point is kriged from the `terms` nearest before it."""
    _afford(len(sites), terms, n)
    order = path(model, sites, rng)
    points = sites.points[order]
    rows = predecessors(search_space(model, points), 0, terms)
    sills = np.ones((len(model.structures), 1, 1))
    stages = _stages(model, sills, points, np.zeros(len(points), dtype=int), rows)
    if terms >= NEIGHBORS:
        audit(model, sills.ravel(), sites, order, rows[:, 0], _trials(stages))
    return _draw(stages, np.empty((n, 0)), rng)[:, order.argsort()]


def hierarchical(
    model: Coregionalization, sites: Sites, n: int, rng: Random, terms: int = NEIGHBORS
) -> Array:
    """One variable after another, each cokriged from `terms` points before it on the path."""
    if model._model.sill == inf:
        raise Unsuitable("it needs a model with a sill")
    q, m = model.sills.shape[1], len(sites)
    _afford(q * m, (2 * q - 1) * terms, n)
    order = path(model._model, sites, rng)
    points = sites.points[order]
    space = search_space(model._model, points)
    own = predecessors(space, 0, terms)
    around = nearest(space, space, min(terms, m))[1]
    # A finished variable is read around the target, and also wherever the new one is: without
    # that, a distant value of the new one could not be split into its shared and its own part.
    around[(around[..., None] == own[:, None]).any(axis=2)] = -1
    stages: list[Stage] = []
    for v in range(q):
        used = [*v * [np.hstack([around, own])], own]
        rows = np.hstack([np.where(i < 0, -1, i + u * m) for u, i in enumerate(used)])
        so_far = np.tile(points, (v + 1, 1)), np.repeat(np.arange(v + 1), m)
        stages += _stages(model._model, model.sills, *so_far, rows)
    if terms >= NEIGHBORS:
        for v, trials in enumerate(np.hsplit(_trials(stages), q)):
            audit(model._model, model.sills[:, v, v], sites, order, own[:, 0], trials)
    values = _draw(stages, np.empty((n, 0)), rng)
    return values.reshape(n, q, m).transpose(0, 2, 1)[:, order.argsort()]


def extend(model: Model, points: Array, known: Array, terms: int, rng: Random) -> Array:
    """Given values at the first of the `points`, draw the rest in order."""
    rows = predecessors(search_space(model, points), known.shape[1], terms)
    sills = np.ones((len(model.structures), 1, 1))
    stages = _stages(model, sills, points, np.zeros(len(points), dtype=int), rows)
    return _draw(stages, known, rng)


def _afford(points: int, neighbors: int, n: int) -> None:
    """Each point has a system to solve, and then a weighted sum in each realization."""
    each = 3e-8 * neighbors**2 + 1e-10 * neighbors**3 + 2e-9 * n * (neighbors + 20)
    afford(points * each, points * (24 * neighbors + 24 * n + 16 * TRIALS))


def _stages(
    model: Model, sills: Array, points: Array, variable: Index, rows: Index
) -> list[Stage]:
    """The kriging of the last points, each from its `rows`, a stretch at a time."""
    start = len(points) - len(rows)
    stages = []
    for part in chunks(len(rows), 200_000 // rows.shape[1], "kriging"):
        new = slice(start + part.start, start + part.stop)
        index = np.column_stack([rows[part], np.arange(new.start, new.stop)])
        stages.append(Stage(new, *_weights(model, sills, points, variable, index)))
    return stages


def _draw(stages: list[Stage], known: Array, rng: Random) -> Array:
    """Each new value is W times earlier ones, plus an error. So solve (I − W) Y = errors."""
    n, start = known.shape
    fields = white_noise((stages[-1].new.stop - start, n), rng).T  # replaced as it is used
    points = stages[-1].new.stop
    size = min(3_000_000 // len(stages[0].deviation), max(1000, 1_000_000 // points))
    for some in chunks(n, size, "realizations"):
        values = np.zeros((points, len(known[some])))
        values[:start] = known[some].T
        for part in chunks(len(stages), 1, "path"):
            stage = stages[part.start]
            noise = fields[some, stage.new.start - start : stage.new.stop - start].T
            # The new values are still zero, so the product holds only the earlier stages.
            errors = stage.deviation[:, None] * noise + stage.W @ values[: stage.W.shape[1]]
            lower = scipy.sparse.identity(len(errors), format="csr") - stage.W[:, stage.new]
            values[stage.new] = scipy.sparse.linalg.spsolve_triangular(lower, errors)
        fields[some] = values[start:].T
    return fields


def _trials(stages: list[Stage]) -> Array:
    """Realizations that leave the user's generator alone."""
    return _draw(stages, np.empty((TRIALS, 0)), np.random.default_rng(0))


def _weights(
    model: Model, sills: Array, points: Array, variable: Index, index: Index
) -> tuple[Any, Array]:
    """What `_kriging` gives, with the weights as a sparse matrix that has a column a point."""
    rows = index[:, :-1]
    weights = np.empty(rows.shape)
    deviation = np.empty(len(rows))

    def weigh(part: slice) -> None:
        weights[part], deviation[part] = _kriging(model, sills, points, variable, index[part])

    for_each(weigh, chunks(len(rows), 50_000 // rows.shape[1] ** 2 + 1, "kriging"))
    used = rows >= 0
    starts = np.r_[0, used.sum(axis=1).cumsum()]
    W = scipy.sparse.csr_matrix((weights[used], rows[used], starts), (len(rows), len(points)))
    return W, deviation


def _kriging(
    model: Model, sills: Array, points: Array, variable: Index, index: Index
) -> tuple[Array, Array]:
    """The weights and the kriging deviation, for the last point of each row from the others."""
    present, bounded = index >= 0, model.sill < inf
    index = np.where(present, index, index[:, -1:])
    x, v = points.T[:, index], variable[index]
    C = np.zeros((*index.shape, index.shape[1]))
    tables = gammas(model.structures, x[..., None] - x[:, :, None])
    for s, gamma, b in zip(model.structures, tables, sills, strict=True):
        if bounded:
            term = s.sill - gamma
        else:  # the increments are from the nearest point
            term = covariance_of_increments(gamma[:, :1], gamma[:, :, :1], gamma)
        C += term * (b[v[..., None], v[:, None]] if b.size > 1 else b)
    variances = np.einsum("tii->ti", C)  # a view
    # A trace of nugget keeps a very smooth or zonal model solvable.
    # Beside a far neighbor's variance, it must not swamp that of a near one.
    trace = 1e-10 * variances + (0 if bounded else 1e-14 * variances.max(axis=1, keepdims=True))
    if not present.all():
        C *= present[..., None] & present[:, None]
    variances += np.where(trace > 0, trace, 1e-300)
    weights = np.linalg.solve(C[:, :-1, :-1], C[:, :-1, -1:])[..., 0]
    variance = variances[:, -1] - np.einsum("ti,ti->t", weights, C[:, :-1, -1])
    if (variance < -1e4 * trace[:, -1]).any():
        raise ValueError("`model` gives negative variances: it is not valid in this dimension.")
    if not bounded:
        weights[:, 0] += 1 - weights.sum(axis=1)
    return weights, np.sqrt(np.maximum(variance, 0))
