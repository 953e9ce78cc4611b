"""What all variogram models share: calling, adding, and knowing where they are valid."""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from .._geometry.lags import along_x, read_lags
from .._inputs.arguments import plain
from .._inputs.subclasses import refuse_overrides
from .._types import Array

if TYPE_CHECKING:
    from .structure import Structure

USE_CUSTOM = "For a function of your own, use gt.Custom(function)."


class Model:
    """A variogram model. Call it for γ(h), and add models with + to nest them.

    Every model is one of these, and cannot be changed. A subclass may add members, but one that
    replaces the call, `covariance`, `sill` or `dimensions` is refused: use `Custom`.

    Examples
    --------
    >>> from geoteach import Nugget, Spherical
    >>> model = Nugget(1) + Spherical(2, range=10)
    >>> isinstance(model, Model), model.sill, model.structures[1].range
    (True, 3.0, 10.0)
    """

    @property
    def structures(self) -> tuple[Structure, ...]:
        """The simple models of which it is the sum."""
        raise ValueError(f"A {type(self).__name__} has no structures. {USE_CUSTOM}")

    @property
    def sill(self) -> float:
        """The variance of a point: infinite if the variogram grows without bound."""
        return sum(s._sill for s in self.structures)

    @property
    def dimensions(self) -> tuple[int, ...]:
        """The dimensions of space in which it is a valid variogram."""
        return tuple(d for d in (1, 2, 3) if all(s._valid_in(d) for s in self.structures))

    def __call__(
        self,
        h: ArrayLike | None = None,
        *,
        azimuth: ArrayLike | None = None,
        lags: ArrayLike | None = None,
    ) -> Any:
        """The variogram: half the variance of an increment.

        Parameters
        ----------
        h
            Distances. An anisotropic model needs an `azimuth` with them.
        azimuth
            Their horizontal direction, in degrees clockwise from north.
        lags
            In place of `h`: lag vectors, with their coordinates on the last axis.

        Examples
        --------
        >>> from geoteach import Nugget, Spherical
        >>> (Nugget(1) + Spherical(2, range=10))([0, 5, 20])
        array([0.   , 2.375, 3.   ])
        >>> Spherical(1, range=(10, 2), azimuth=90)(lags=[[5, 0], [0, 5]])
        array([0.6875, 1.    ])
        """
        vectors = read_lags(h, azimuth, lags, undirected=self._in_any_direction)
        if lags is not None:
            self._require(vectors.shape[-1])
        elif self._axes == 3:
            vectors = vectors @ np.eye(2, 3)  # an azimuth is a level direction
        return plain(self._gamma(vectors))

    def covariance(
        self,
        h: ArrayLike | None = None,
        *,
        azimuth: ArrayLike | None = None,
        lags: ArrayLike | None = None,
    ) -> Any:
        """The covariance, sill − γ(h).

        Parameters
        ----------
        h, azimuth, lags
            As for the variogram: distances, with a direction if need be, or lag vectors.

        Examples
        --------
        >>> from geoteach import Spherical
        >>> Spherical(2, range=10).covariance(5)
        0.625
        """
        return self._finite_sill() - self(h, azimuth=azimuth, lags=lags)

    def __add__(self, other: Model) -> Model:
        if not isinstance(other, Model):
            return NotImplemented
        return Nested((*checked_model(self).structures, *checked_model(other).structures))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(
            f"A model cannot be changed. Make a new one with another `{name}`."
        )

    def _in_any_direction(self, distances: Array) -> Array:
        if self._axes > 1:
            raise ValueError(
                "This model depends on direction. Add `azimuth=` to the distances, or give lag "
                "vectors as `lags=`."
            )
        return along_x(distances)

    def _identity(self) -> tuple[Any, ...]:
        return tuple((type(s), *sorted(vars(s).items())) for s in self.structures)

    # The rest is for the library, and follows from the contract in structure.py.

    @property
    def _axes(self) -> int:
        """The dimension that its anisotropy calls for, or 1 if it has none."""
        return max(len(s._ellipsoid.lengths) for s in self.structures)

    @property
    def _seconds_per_lag(self) -> float:
        """Roughly how long `_gamma` takes."""
        return sum(s._seconds for s in self.structures)

    def _gamma(self, lags: Array) -> Array:
        """γ at lag vectors that are known to be clean."""
        return np.asarray(sum(s._radial(s._reduced(lags)) for s in self.structures))

    def _require(self, dim: int) -> None:
        """Refuse a space in which the model is no variogram."""
        for s in self.structures:
            s._ellipsoid.matrix(dim)
            if not s._valid_in(dim):
                raise ValueError(
                    f"{s!r} is valid only up to {s._most_dim}-D. In {dim}-D it can give "
                    "negative variances. Choose a model that is valid there, such as Spherical."
                )

    def _require_points(self, advice: str) -> None:
        """Refuse a model that has no meaning at a point."""
        if not all(s._at_points for s in self.structures):
            raise ValueError(f"In de Wijs's model a point has infinite variance, {advice}")

    def _finite_sill(self) -> float:
        """The sill, for a method that needs a covariance."""
        if self.sill == inf:
            raise ValueError(
                f"{self!r} has no sill: the variance of a point is infinite, so there is no "
                "covariance. Work with the variogram, or choose a model that levels off."
            )
        return self.sill


class Nested(Model):
    """A sum of structures, as + makes it."""

    _structures: tuple[Structure, ...]

    def __init__(self, structures: tuple[Structure, ...]) -> None:
        vars(self).update(_structures=structures)
        if not self.dimensions:
            raise ValueError(
                f"There is no dimension in which all the parts of {self!r} are valid."
            )

    @property
    def structures(self) -> tuple[Structure, ...]:
        return self._structures

    def __repr__(self) -> str:
        return " + ".join(map(repr, self._structures))


def summed(structures: tuple[Structure, ...]) -> Model:
    """The sum of the structures. A lone one stays itself, and keeps its attributes."""
    return structures[0] if len(structures) == 1 else Nested(structures)


def checked_model(model: object) -> Model:
    """`model`, if it is one that the library can use."""
    if not isinstance(model, Model):
        raise ValueError(
            f"`model` must be a variogram model, such as gt.Spherical(1, range=10), not "
            f"{model!r:.60}. {USE_CUSTOM}"
        )
    formulas = ("__call__", "covariance", "sill", "dimensions")
    refuse_overrides("model", model, formulas, USE_CUSTOM)
    for structure in model.structures:
        refuse_overrides("model", structure, formulas, USE_CUSTOM)
    return model
