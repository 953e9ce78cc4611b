"""Sequential Gaussian simulation: krige a point from those drawn so far, and add an error.

    Y(xᵢ) = Σ λⱼ Y(xⱼ) + σᵢ · noise

The xⱼ are a few neighbors that come before xᵢ on the path, and σᵢ is the kriging deviation.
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
from .._numerics.factor import TRACE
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


class Walk(NamedTuple):
    """The values to draw, in their order, and the model that ties them together."""

    model: Model
    sills: Array  # (structures, variables, variables), which multiply the model's own
    points: Array  # the place of each value
    variable: Index  # and its variable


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
    neighbors = predecessors(search_space(model, points), start=0, k=terms)
    walk = _of_one_variable(model, points)
    stages = _stages(walk, neighbors)
    if terms >= NEIGHBORS:
        audit(model, walk.sills[:, 0, 0], sites, order, neighbors[:, 0], _trials(stages))
    along_path = _draw(stages, known=np.empty((n, 0)), rng=rng)
    return along_path[:, order.argsort()]


def hierarchical(
    joint: Coregionalization, sites: Sites, n: int, rng: Random, terms: int = NEIGHBORS
) -> Array:
    """One variable after another, each cokriged from `terms` points before it on the path."""
    model = joint._model
    if model.sill == inf:
        raise Unsuitable("it needs a model with a sill")
    variables = joint.sills.shape[1]
    m = len(sites)
    _afford(variables * m, (2 * variables - 1) * terms, n)
    order = path(model, sites, rng)
    points = sites.points[order]
    space = search_space(model, points)
    before = predecessors(space, start=0, k=terms)
    _, around = nearest(space, space, min(terms, m))
    listed_twice = (around[..., None] == before[:, None]).any(axis=2)
    around[listed_twice] = -1

    stages: list[Stage] = []
    for v in range(variables):
        walk = Walk(
            model,
            sills=joint.sills,
            points=np.tile(points, (v + 1, 1)),
            variable=np.repeat(np.arange(v + 1), m),
        )
        stages += _stages(walk, _cokriging_neighbors(v, before, around))
    if terms >= NEIGHBORS:
        for v, trials in enumerate(np.hsplit(_trials(stages), variables)):
            audit(model, joint.sills[:, v, v], sites, order, before[:, 0], trials)
    values = _draw(stages, known=np.empty((n, 0)), rng=rng)
    along_path = values.reshape(n, variables, m).transpose(0, 2, 1)
    return along_path[:, order.argsort()]


def extend(model: Model, points: Array, known: Array, terms: int, rng: Random) -> Array:
    """Given values at the first of the `points`, draw the rest in order."""
    neighbors = predecessors(search_space(model, points), start=known.shape[1], k=terms)
    stages = _stages(_of_one_variable(model, points), neighbors)
    return _draw(stages, known, rng)


def _of_one_variable(model: Model, points: Array) -> Walk:
    sills = np.ones((len(model.structures), 1, 1))
    return Walk(model, sills, points, variable=np.zeros(len(points), dtype=int))


def _cokriging_neighbors(v: int, before: Index, around: Index) -> Index:
    """The values from which variable v is cokriged. That of u at point i is number u·m + i.

    A finished variable is read around the target, and also wherever the new one is: without
    that, a distant value of the new one could not be split into its shared and its own part.
    """
    m = len(before)
    columns = []
    for u in range(v + 1):
        places = before if u == v else np.hstack([around, before])
        columns.append(np.where(places < 0, -1, u * m + places))
    return np.hstack(columns)


def _afford(points: int, neighbors: int, n: int) -> None:
    """Each point has a system to solve, and then a weighted sum in each realization."""
    solving = 3e-8 * neighbors**2 + 1e-10 * neighbors**3
    summing = 2e-9 * n * (neighbors + 20)
    bytes_each = 24 * neighbors + 24 * n + 16 * TRIALS
    afford(seconds=points * (solving + summing), memory=points * bytes_each)


# The weights, which depend only on the places.


def _stages(walk: Walk, neighbors: Index) -> list[Stage]:
    """The kriging of the walk's last values, each from its row of `neighbors` (−1 for none)."""
    start = len(walk.points) - len(neighbors)
    stages = []
    for part in chunks(len(neighbors), 200_000 // neighbors.shape[1], "kriging"):
        new = slice(start + part.start, start + part.stop)
        stages.append(_stage(walk, new, neighbors[part]))
    return stages


def _stage(walk: Walk, new: slice, neighbors: Index) -> Stage:
    """Krige a stretch on all the cores, and gather its weights into a sparse matrix."""
    count, k = neighbors.shape
    targets = np.arange(new.start, new.stop)
    weights = np.empty((count, k))
    deviation = np.empty(count)

    def krige(part: slice) -> None:
        weights[part], deviation[part] = _kriging(walk, neighbors[part], targets[part])

    for_each(krige, chunks(count, 50_000 // k**2 + 1, "kriging"))
    used = neighbors >= 0
    row_starts = np.append(0, used.sum(axis=1).cumsum())
    entries = (weights[used], neighbors[used], row_starts)
    W = scipy.sparse.csr_matrix(entries, shape=(count, len(walk.points)))
    return Stage(new, W, deviation)


def _kriging(walk: Walk, neighbors: Index, targets: Index) -> tuple[Array, Array]:
    """The weights λ and the kriging deviation σ, of each target from its row of neighbors."""
    has_sill = walk.model.sill < inf
    index = np.column_stack([neighbors, targets])
    present = index >= 0
    # The target stands in for a missing neighbor, whose covariances are then set to zero.
    C = _covariances(walk, np.where(present, index, targets[:, None]))
    variances = np.einsum("tii->ti", C)  # a view of the diagonals
    # A trace of nugget keeps a very smooth or zonal model solvable.
    trace = TRACE * variances
    if not has_sill:
        # Beside a far neighbor's variance, it must not swamp that of a near one.
        trace += 1e-14 * variances.max(axis=1, keepdims=True)
    if not present.all():
        C *= present[..., None] & present[:, None]
    variances += np.where(trace > 0, trace, 1e-300)

    # Simple kriging: C λ = c₀, and σ² = C₀₀ − λ · c₀.
    among_neighbors = C[:, :-1, :-1]
    with_target = C[:, :-1, -1]
    weights = np.linalg.solve(among_neighbors, with_target[..., None])[..., 0]
    variance = variances[:, -1] - np.einsum("ti,ti->t", weights, with_target)
    if (variance < -1e4 * trace[:, -1]).any():
        raise ValueError("`model` gives negative variances: it is not valid in this dimension.")
    if not has_sill:
        # The increments were from the nearest neighbor, which takes the rest of the weight.
        weights[:, 0] += 1 - weights.sum(axis=1)
    return np.asarray(weights, dtype=float), np.sqrt(np.maximum(variance, 0))


def _covariances(walk: Walk, index: Index) -> Array:
    """A matrix for each row of `index`. With no sill, that of the increments from its first."""
    structures = walk.model.structures
    has_sill = walk.model.sill < inf
    x = walk.points.T[:, index]
    v = walk.variable[index]
    C = np.zeros((*index.shape, index.shape[1]))
    tables = gammas(structures, x[..., None] - x[:, :, None])
    for structure, gamma, B in zip(structures, tables, walk.sills, strict=True):
        if has_sill:
            term = structure.sill - gamma
        else:
            term = covariance_of_increments(gamma[:, :1], gamma[:, :, :1], gamma)
        sills = B[v[..., None], v[:, None]] if B.size > 1 else B
        C += term * sills
    return C


# The values.


def _draw(stages: list[Stage], known: Array, rng: Random) -> Array:
    """The values (n, new) that follow those that are `known`, (n, earlier)."""
    n, start = known.shape
    stop = stages[-1].new.stop
    fields = white_noise((stop - start, n), rng).T  # replaced as it is used
    longest_stage = len(stages[0].deviation)
    together = min(3_000_000 // longest_stage, max(1000, 1_000_000 // stop))
    for batch in chunks(n, together, "realizations"):
        values = np.zeros((stop, len(known[batch])))
        values[:start] = known[batch].T
        for step in chunks(len(stages), 1, "path"):
            stage = stages[step.start]
            noise = fields[batch, stage.new.start - start : stage.new.stop - start].T
            values[stage.new] = _advance(stage, values, noise)
        fields[batch] = values[start:].T
    return fields


def _advance(stage: Stage, values: Array, noise: Array) -> Array:
    """``for i in new: Y[i] = W[i] @ Y + deviation[i] * noise[i]``, with no loop.

    Each new value depends only on those before it, so that is one triangular system.
    """
    # The new values are still zero, so this product holds only the earlier stages.
    from_earlier = stage.W @ values[: stage.W.shape[1]]
    right_side = stage.deviation[:, None] * noise + from_earlier
    lower = scipy.sparse.identity(len(noise), format="csr") - stage.W[:, stage.new]
    return np.asarray(scipy.sparse.linalg.spsolve_triangular(lower, right_side))


def _trials(stages: list[Stage]) -> Array:
    """Realizations that leave the user's generator alone."""
    return _draw(stages, known=np.empty((TRIALS, 0)), rng=np.random.default_rng(0))
