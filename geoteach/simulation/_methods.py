"""The methods by name, the choice among them, and how they share a model's structures."""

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
MOST_TERMS = dict.fromkeys(["spheres", "dilution", "spectral", "turning bands"], 10_000)
MOST_TERMS |= {"sequential": 200, "hierarchical": 100}
_QUICKLY_FACTORED = 2000


def one_variable(
    model: Model, sites: Sites, n: int, rng: Random, method: str, **options: int
) -> Array:
    """Realizations of mean zero, (n, sites). The structures are independent, and add up."""
    if method == "auto":
        return _auto(model, sites, n, rng)
    if method == "cholesky" or (method == "circulant" and not len(sites.data)):
        return _METHODS[method](model, sites, n, rng)
    nugget = sum(s.sill for s in model.structures if isinstance(s, Nugget))
    rest = tuple(s for s in model.structures if _continuous(s))
    parts = [Nested(rest)] if rest and method in ("circulant", "sequential") else rest
    drawn = (_METHODS[method](part, sites, n, rng, **options) for part in parts)
    fields = next(drawn) if rest else np.zeros((n, len(sites)))
    for more in drawn:
        fields += more
    if nugget or not rest:
        add_noise(fields, sqrt(nugget), rng)
    return fields


def several(
    model: Coregionalization, sites: Sites, n: int, rng: Random, method: str, **options: int
) -> Array:
    """The same, (n, sites, variables): if B = A Aᵀ, then A mixes independent fields."""
    fields = np.zeros((n, len(sites), model.sills.shape[1]))
    parts = list(zip(model.structures, model.sills, strict=True))
    if method == "hierarchical":
        if rest := [(s, b) for s, b in parts if _continuous(s)]:
            structures, sills = zip(*rest, strict=True)
            fields += hierarchical(
                Coregionalization(structures, sills), sites, n, rng, **options
            )
        parts, method, options = [p for p in parts if not _continuous(p[0])], "sequential", {}
    for structure, b in parts:
        # In each variable's own unit, so that none is lost in another's rounding errors.
        unit = np.sqrt(b.diagonal()) + 1e-150
        sizes, axes = np.linalg.eigh(b / unit / unit[:, None])
        # The symmetric root is unique, so a seed gives the same fields on any computer.
        for column in axes * np.sqrt(sizes.clip(0)) @ axes.T * unit:
            fields += (
                one_variable(structure, sites, n, rng, method, **options)[..., None] * column
            )
    return fields


def _auto(model: Model, sites: Sites, n: int, rng: Random) -> Array:
    """An exact method if there is one. Otherwise, the best for each structure."""
    exact = ["circulant", "cholesky"]
    if len(sites.data):
        exact = ["cholesky" if len(sites) <= _QUICKLY_FACTORED else "circulant"]
    with suppress(Unsuitable):
        return _first(exact, model, sites, n, rng)
    fields = np.zeros((n, len(sites)))
    for s in model.structures:
        # Waves keep a smooth field exactly so, where bands only come close.
        smooth = s._smooth
        retry = bool(model.structures[1:]) and _continuous(s)
        methods = (
            ["circulant"] * retry + ["spectral"] * smooth + ["turning bands", "sequential"]
        )
        fields += _first(methods, s, sites, n, rng)
    return fields


def _first(methods: list[str], model: Model, sites: Sites, n: int, rng: Random) -> Array:
    for method in methods[:-1]:
        with suppress(Unsuitable):
            return one_variable(model, sites, n, rng, method)
    return one_variable(model, sites, n, rng, methods[-1])


def _continuous(structure: Structure) -> bool:
    return not isinstance(structure, Nugget) and structure._height > 0
