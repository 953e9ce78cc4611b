"""Cokriging against one large covariance matrix, and the fit of its model."""

from dataclasses import replace

import numpy as np
import pytest
import scipy
from hypothesis import assume, given
from hypothesis import strategies as st

import geoteach as gt

PARTS = [
    gt.Nugget(1),
    gt.Spherical(1, range=0.4),
    gt.Exponential(1, scale=(1, 0.5), azimuth=30),
]
seeds = st.integers(0, 10**6)


def setting(seed):
    """Three variables, each missing at a third of the sites. The last site is the target."""
    rng = np.random.default_rng(seed)
    roots = rng.normal(size=(3, 3, 3)) * [[1], [30], [0.1]]
    xy, table = rng.random((16, 2)), rng.normal(size=(16, 3))
    gaps = rng.permuted(np.tile(np.arange(15) < 5, (3, 1)), axis=1).T
    gaps[gaps.all(axis=1), 0] = False
    table[:-1][gaps] = np.nan
    return gt.Coregionalization(PARTS, roots @ roots.transpose(0, 2, 1)), xy, table


def covariances(model, xy):
    """A matrix for each structure, over all pairs of (site, variable)."""
    lags = xy[:, None] - xy
    return [
        np.kron(s.covariance(lags=lags), B) for s, B in zip(PARTS, model.sills, strict=True)
    ]


def least_variance(C, c, c00, F, f):
    """Minimize over the weights that meet Fᵀw = f, with no Lagrange multiplier."""
    w = np.linalg.pinv(F.T) @ f
    free = scipy.linalg.null_space(F.T) if F.size else np.eye(len(C))
    w = w + free @ np.linalg.solve(free.T @ C @ free, free.T @ (c - C @ w))
    return w, c00 - 2 * w @ c + w @ C @ w


@pytest.mark.parametrize("kind", ["simple", "ordinary", "standardized"])
@given(seed=seeds, collocated=st.booleans(), neighbors=st.sampled_from([None, 15]))
def test_against_the_joint_covariance(kind, seed, collocated, neighbors):
    model, xy, table = setting(seed)
    options = {"collocated": table[-1:, 1:].copy()} if collocated else {}
    table[-1, : 1 if collocated else 3] = np.nan
    C, known, mean = sum(covariances(model, xy)), ~np.isnan(table.ravel()), np.array([1, 2, 3])
    F = np.tile(np.eye(3), (16, 1))
    F = {"simple": F[:, :0], "ordinary": F, "standardized": np.sqrt(C.diagonal())[:, None]}[
        kind
    ]
    w, variance = least_variance(C[known][:, known], C[known, -3], C[-3, -3], F[known], F[-3])
    options |= {"mean": None if kind == "ordinary" else mean, "neighbors": neighbors}
    k = gt.cokrige(
        model, xy[:-1], table[:-1], xy[-1:], standardized=kind == "standardized", **options
    )
    for found in (k, k.system()):
        assert found.estimate == pytest.approx(1 + w @ (table - mean).ravel()[known], abs=1e-7)
        assert found.variance == pytest.approx(variance)
    assert k.weights.ravel()[known[:-3]] == pytest.approx(w[: known[:-3].sum()], abs=1e-7)


@given(seeds)
def test_factorial(seed):
    model, xy, table = setting(seed)
    data = model, xy[:-1], table[:-1], xy[-1:]
    known = np.flatnonzero(~np.isnan(table[:-1]))
    parts, F = covariances(model, xy), np.tile(np.eye(3), (16, 1))[known]
    C, own = sum(parts)[known][:, known], parts[1]
    w, variance = least_variance(C, own[known, -3], own[-3, -3], F, np.zeros(3))
    k = gt.cokrige(*data, part=1)
    assert [*k.estimate, *k.variance] == pytest.approx([w @ table.ravel()[known], variance])
    # The component is its factors, each times its loading.
    sizes, axes = np.linalg.eigh(model.sills[1])
    assume(sizes[0] > 1e-11 * sizes[-1])  # or the last factor is lost in rounding
    factors = [gt.cokrige(*data, part=1, factor=i).estimate[0] for i in (2, 1, 0)]
    assert np.abs(axes[0]) * np.sqrt(sizes) @ factors == pytest.approx(k.estimate[0], abs=1e-7)


@pytest.mark.parametrize("structure", [gt.Spherical(1, range=0.5), gt.Linear(1)], ids=repr)
@pytest.mark.parametrize("options", [{}, {"drift": 1, "block": gt.Rectangle(0.1, 0.2)}])
def test_proportional_variograms_at_the_same_sites_gain_nothing(structure, options):
    rng, model = np.random.default_rng(0), gt.Coregionalization(structure, [[2, 1], [1, 3]])
    xy, table, targets = rng.random((12, 2)), rng.normal(size=(12, 2)), rng.random((4, 2))
    both = gt.cokrige(model, xy, table, targets, variable=1, **options)
    alone = gt.krige(model[1], xy, table[:, 1], targets, **options)
    assert both.estimate == pytest.approx(alone.estimate)
    assert both.variance == pytest.approx(alone.variance)


def variograms(table, xy):
    return {
        (i, j): gt.variogram(xy, table[:, i], cross=table[:, j] if i < j else None)
        for i in range(table.shape[1])
        for j in range(i, table.shape[1])
    }


def test_the_fit_recovers_exact_sills():
    rng, structures = np.random.default_rng(0), PARTS[0] + PARTS[1]
    truth = gt.Coregionalization(structures, [[[1, -20], [-20, 900]], [[4, 50], [50, 800]]])
    evs = variograms(rng.normal(size=(200, 2)), rng.random((200, 2)))
    evs = {key: replace(ev, gamma=truth(ev.lag)[:, *key]) for key, ev in evs.items()}
    assert gt.fit_coregionalization(evs, structures).sills == pytest.approx(
        truth.sills, rel=1e-4
    )


@given(seeds)
def test_the_fit_is_valid_whatever_the_variograms(seed):
    rng = np.random.default_rng(seed)
    evs = variograms(rng.normal(size=(40, 2)), rng.random((40, 2)))
    evs[0, 1] = replace(evs[0, 1], gamma=rng.normal(0, 9, len(evs[0, 1].lag)))
    sills = gt.fit_coregionalization(evs, PARTS[0] + PARTS[1]).sills
    assert np.linalg.eigvalsh(sills).min() >= -1e-12 * sills.max()
