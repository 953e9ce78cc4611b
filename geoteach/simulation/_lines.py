"""The lines of the turning bands: their variogram, the width of a band, and their values.

All lengths are reduced: they are in units of the structure's range or scale.
"""

from __future__ import annotations

from math import inf

import numpy as np

from .._models.custom import Custom
from .._models.structure import Structure, Unsuitable
from .._numerics.factor import TRACE
from .._types import Array
from ._cholesky import covariances, factored
from ._circulant import embedded
from ._sites import Sampler, Sites
from ._suitability import TOLERANCE, doubt, short_lag

# Bands on one line.
_FEW_BANDS = 128
_MOST_FACTORED = 3000
_MOST_BANDS = 2**18
# Bands on all the lines of all the realizations.
_QUICKLY_DRAWN = 30_000_000


def line_model(structure: Structure, dim: int) -> Custom:
    """The variogram of each line. In the plane or in space, γ₁(r) = d[r γ(r)] / dr."""

    def gamma(r: Array) -> Array:
        if dim == 1:
            return structure._radial(r)
        # A central difference, with a step of r / 1000.
        above = 1.001 * structure._radial(1.001 * r)
        below = 0.999 * structure._radial(0.999 * r)
        return (above - below) / 0.002

    return Custom(gamma, sill=structure.sill if structure.sill < inf else None)


def line_sampler(
    structure: Structure, sites: Sites, dim: int, length: float, lines: int
) -> tuple[int, Sampler]:
    """The number of bands along each of so many lines, and the sampler of their values."""
    line = line_model(structure, dim)
    needed = _bands_for_the_range(structure, length)
    sites_across = len(sites) ** (1 / dim)
    usual = max(needed, int(min(4 * sites_across, _MOST_BANDS)))

    # That suits sites that are evenly spread. Clusters and drill holes need thinner bands.
    lag = short_lag(structure, sites)
    # Points differ only if edges of bands pass between them: a few do for a stray pair, but a
    # cluster needs many, since all its pairs depend on the same ones.
    widest = lag if dim == 1 else min(64 * lag, 12 * short_lag(structure, sites, rank=4))

    def error(bands: int) -> float:
        width = length / bands
        if width > widest and not is_smooth(structure, width):
            return inf
        return _relative_error(structure, dim, lag, width)

    # Past a few times the usual number, "auto" has a quicker way in the sequential method.
    allowance = 0 if sites.strict else _QUICKLY_DRAWN // lines
    most = min(max(4 * usual, allowance), _MOST_BANDS)
    bands = usual
    if error(usual) > TOLERANCE and error(most) <= TOLERANCE:
        while bands < most and error(bands) > TOLERANCE / 3:
            bands = min(bands + bands // 2, most)

    bands, draw = _exact_sampler(line, length, bands, needed)
    if error(bands) > TOLERANCE:
        doubt(sites, "the bands are too wide beside their spacing, in so large a field")
    return bands, draw


def is_smooth(structure: Structure, width: float) -> bool:
    """Whether γ grows as the square of the lag, at the width of a band."""
    once, twice = structure._radial(np.array([width, 2 * width]))
    return bool(twice > 3.5 * once)


def _bands_for_the_range(structure: Structure, length: float) -> int:
    """How many bands it takes for γ across one of them to be a small share of the sill."""
    bands = _FEW_BANDS
    while bands < _MOST_BANDS:
        width = length / bands
        share = structure._radial(np.array([width]))[0] / structure.sill
        small = 0.002 if is_smooth(structure, width) else 0.02
        if share <= small:
            break
        bands += bands // 4
    if share > 0.5:
        raise Unsuitable(f"the range of {structure!r} is too short beside the whole field")
    return bands


def _relative_error(structure: Structure, dim: int, lag: float, width: float) -> float:
    """That of γ at this lag, with bands of this width."""
    exact, across_band = structure._radial(np.array([lag, width]))
    swamped = structure.sill < inf and TRACE * structure.sill > TOLERANCE * across_band
    if exact == 0 or swamped:
        return inf  # γ is lost in rounding
    # The lag's projections on the lines are uniform. Each lies between two multiples of a band.
    cosines = (np.arange(200) + 0.5) / 200 if dim > 1 else np.ones(1)
    projections = lag * cosines
    whole, fraction = np.divmod(projections / width, 1)
    line = line_model(structure, dim)
    below = line._radial(whole * width)
    above = line._radial((whole + 1) * width)
    if is_smooth(structure, width):  # it is straight within a band, and all but exact beyond
        drawn = np.where(whole > 0, line._radial(projections), above * fraction**2)
    else:
        drawn = below + (above - below) * fraction
    return float(abs(drawn.mean() / exact - 1))


def _exact_sampler(line: Custom, length: float, bands: int, needed: int) -> tuple[int, Sampler]:
    """By the FFT if possible. Otherwise by Cholesky, which may have to take fewer bands.

    Two of the bands are spare, and the rest span the `length`.
    """
    if bands > _FEW_BANDS or line.sill == inf:
        width = length / (bands - 2)
        try:
            return bands, embedded(line, shape=(bands,), steps=np.array([width]))
        except Unsuitable:
            if needed > _MOST_FACTORED:
                raise
    bands = min(bands, _MOST_FACTORED)
    places = np.arange(bands)[:, None] * length / (bands - 2)
    return bands, factored(covariances(line, places))
