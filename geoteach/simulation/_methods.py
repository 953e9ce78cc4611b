"""From a model to the methods that draw it. Each step calls only those below it.

1. The variables of a coregionalization are mixtures of independent fields of one variable.
2. For each such field, a method is chosen, unless the user has named one.
3. The structures of its model are independent, so they are drawn apart and added up.
4. A method, in a file of its own, draws each of them.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from math import sqrt

import numpy as np

from .._models.coregionalization import Coregionalization
from .._models.model import Model, Nested
from .._models.nugget import Nugget
from .._models.structure import Structure, Unsuitable
from .._types import Array, Random
from ._bands import turning_bands
from ._cholesky import cholesky
from ._circulant import circulant
from ._convolution import convolution
from ._dilution import dilution
from ._noise import add_noise
from ._sequential import hierarchical, sequential
from ._sites import Sites
from ._spectral import spectral
from ._spheres import spheres

_METHODS: dict[str, Callable[..., Array]] = {
    "cholesky": cholesky,
    "circulant": circulant,
    "convolution": convolution,
    "spheres": spheres,
    "dilution": dilution,
    "spectral": spectral,
    "turning bands": turning_bands,
    "sequential": sequential,
}
NAMES = ("auto", *_METHODS, "hierarchical")
# The methods that take `terms`, and its limit.
MOST_TERMS = {
    "spheres": 10_000,
    "dilution": 10_000,
    "spectral": 10_000,
    "turning bands": 10_000,
    "sequential": 200,
    "hierarchical": 100,
}
_QUICKLY_FACTORED = 2000  # sites


# 1. The variables.


def unconditional(
    model: Model | Coregionalization,
    sites: Sites,
    n: int,
    rng: Random,
    method: str,
    **options: int,
) -> Array:
    """Realizations of mean zero that ignore the data's values: (n, sites, variables)."""
    if not isinstance(model, Coregionalization):
        return _one_variable(model, sites, n, rng, method, **options)[..., None]
    fields = np.zeros((n, len(sites), model.sills.shape[1]))
    parts = list(zip(model.structures, model.sills, strict=True))
    if method == "hierarchical":
        # It takes all the continuous structures at once. The nugget is left to be mixed in.
        continuous = [(s, B) for s, B in parts if _is_continuous(s)]
        if continuous:
            structures, sills = zip(*continuous, strict=True)
            together = Coregionalization(structures, sills)
            fields += hierarchical(together, sites, n, rng, **options)
        parts = [(s, B) for s, B in parts if not _is_continuous(s)]
        method = "sequential"
        options = {}
    for structure, B in parts:
        # If B = A Aᵀ, then A times independent fields has the matrix of sills B.
        for column in _mixing_matrix(B).T:
            field = _one_variable(structure, sites, n, rng, method, **options)
            fields += field[..., None] * column
    return fields


def _mixing_matrix(B: Array) -> Array:
    """A, for which A Aᵀ = B."""
    # In each variable's own unit, so that none is lost in another's rounding errors.
    unit = np.sqrt(B.diagonal()) + 1e-150  # never zero
    correlations = B / unit / unit[:, None]
    eigenvalues, eigenvectors = np.linalg.eigh(correlations)
    # The symmetric root is unique, so a seed gives the same fields on any computer.
    root = (eigenvectors * np.sqrt(eigenvalues.clip(0))) @ eigenvectors.T
    return np.asarray((root * unit).T)


# 2. The choice of a method. From here on, realizations have the shape (n, sites).


def _one_variable(
    model: Model, sites: Sites, n: int, rng: Random, method: str, **options: int
) -> Array:
    """By the named method. "auto" takes an exact one, or else the best for each structure."""
    if method != "auto":
        return _sum_of_structures(model, sites, n, rng, method, **options)
    with suppress(Unsuitable):
        return _first_that_suits(_exact_methods(sites), model, sites, n, rng)
    fields = np.zeros((n, len(sites)))
    for structure in model.structures:
        fields += _first_that_suits(_fallbacks(structure, model), structure, sites, n, rng)
    return fields


def _exact_methods(sites: Sites) -> list[str]:
    """Those to try on the whole model."""
    if not len(sites.data):
        return ["circulant", "cholesky"]
    if len(sites) <= _QUICKLY_FACTORED:
        return ["cholesky"]
    return ["circulant"]


def _fallbacks(structure: Structure, model: Model) -> list[str]:
    """The methods to try on one structure, if no exact one took the whole model."""
    methods = []
    if len(model.structures) > 1 and _is_continuous(structure):
        methods.append("circulant")  # another structure may have been the obstacle
    if structure._smooth:
        methods.append("spectral")  # waves keep it exactly so, where bands only come close
    return [*methods, "turning bands", "sequential"]


def _first_that_suits(
    methods: list[str], model: Model, sites: Sites, n: int, rng: Random
) -> Array:
    """Try each in turn. If none suits, the last one's reason is raised."""
    *preferred, last_resort = methods
    for method in preferred:
        with suppress(Unsuitable):
            return _sum_of_structures(model, sites, n, rng, method)
    return _sum_of_structures(model, sites, n, rng, last_resort)


# 3. The structures.


def _sum_of_structures(
    model: Model, sites: Sites, n: int, rng: Random, method: str, **options: int
) -> Array:
    """Y = Y₁ + Y₂ + … + √nugget · noise, where the method draws each Yᵢ."""
    draw = _METHODS[method]
    if method == "cholesky" or (method == "circulant" and not len(sites.data)):
        return draw(model, sites, n, rng)  # the whole model at once, even its nugget
    nugget = sum(s.sill for s in model.structures if isinstance(s, Nugget))
    continuous = tuple(s for s in model.structures if _is_continuous(s))
    if not continuous:
        fields = np.zeros((n, len(sites)))
    elif method in ("circulant", "sequential"):  # these take a sum as easily as one structure
        fields = draw(Nested(continuous), sites, n, rng, **options)
    else:
        fields = draw(continuous[0], sites, n, rng, **options)
        for structure in continuous[1:]:
            fields += draw(structure, sites, n, rng, **options)
    if nugget or not continuous:
        add_noise(fields, sqrt(nugget), rng)
    return fields


def _is_continuous(structure: Structure) -> bool:
    """Whether it needs a method: a nugget is only noise, and a sill of zero is nothing."""
    return not isinstance(structure, Nugget) and structure._height > 0
