"""A covariogram: a function of the lag that knows its dimension, reach and integral."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.arguments import finite, plain
from .._records import Record
from .._types import Array, Function
from .lags import read_lags

OfVectors = Callable[[Array], Array]


@dataclass(frozen=True, eq=False, repr=False)
class Covariogram(Record):
    """The covariogram g(h) of a shape or a function. Call it to get its values.

    You get one from ``shape.covariogram``, ``raster.covariogram``, or the functions of
    `geoteach.transitive`.

    Examples
    --------
    >>> from geoteach import Segment
    >>> g = Segment(2).covariogram
    >>> g(0.5), g.integral
    (1.5, 4.0)
    """

    _values: OfVectors  # of lag vectors
    _reach: Array  # along each axis, the lag beyond which g is zero
    _isotropic: bool
    _integral: Callable[[], float]
    _spectrum: OfVectors | None = None
    _graded: Callable[[int], Covariogram] | None = None  # along an axis, in closed form
    _recipe: Callable[[], Covariogram] | None = None

    def __call__(
        self,
        h: ArrayLike | None = None,
        *,
        azimuth: ArrayLike | None = None,
        lags: ArrayLike | None = None,
    ) -> Any:
        """The values of g.

        Parameters
        ----------
        h
            Distances, if g is the same in every direction (on a line, and for a disc or a
            ball) or if `azimuth` is given. Otherwise lag vectors.
        azimuth
            In the plane, the direction of the distances: degrees clockwise from north.
        lags
            In place of `h`: lag vectors, for any g, with the coordinates on the last axis.

        Examples
        --------
        >>> from geoteach import Rectangle, Segment
        >>> Segment(2).covariogram([0, 0.5, 3])
        array([2. , 1.5, 0. ])
        >>> K = Rectangle(4, 2).covariogram
        >>> K([1, 1]), K(1, azimuth=0)
        (3.0, 4.0)
        """
        if azimuth is not None and self.dim != 2:
            raise ValueError("`azimuth` is for the plane. Give lag vectors as `lags`.")
        undirected = partial(self._as_vectors, "h")
        vectors = read_lags(h, azimuth, lags, dim=self.dim, undirected=undirected)
        return plain(self._values(vectors))

    def spectrum(self, u: ArrayLike) -> Any:
        """The Fourier transform G(u) of g, with the kernel exp(−2πi u·h).

        Parameters
        ----------
        u
            Frequencies if g is the same in every direction, and otherwise frequency vectors.

        Examples
        --------
        >>> from geoteach import Segment
        >>> Segment(2).covariogram.spectrum(0)
        4.0
        """
        return plain(self._transform(self._as_vectors("u", finite("u", u))))

    @property
    def dim(self) -> int:
        """The dimension of the space."""
        return len(self._reach)

    @cached_property
    def integral(self) -> float:
        """The integral of g over all lags, which is the square of the quantity of metal."""
        return float(self._integral())

    def __repr__(self) -> str:
        return f"<covariogram in {self.dim}-D, g(0) = {self._at_origin:.6g}>"

    def __reduce__(self) -> tuple[Any, ...]:
        # Its inner functions cannot be pickled, so a copy is made again by the same call.
        return self._recipe, ()

    def _made_by(self, maker: Function, *arguments: Any, **options: Any) -> Self:
        """The same covariogram, which knows the call that makes it."""
        return replace(self, _recipe=partial(maker, *arguments, **options))

    @cached_property
    def _at_origin(self) -> float:
        return float(self._values(np.zeros((1, self.dim)))[0])

    def _transform(self, frequencies: Array) -> Array:
        if self._spectrum is None:
            raise ValueError(
                "The spectrum of this covariogram is not known. Shapes have one, and "
                "`transitive.isotropic` takes one as `spectrum=`; the lattice sum needs none."
            )
        return self._spectrum(frequencies)

    def _as_vectors(self, name: str, array: Array) -> Array:
        if self._isotropic:
            return np.asarray(array[..., None] * np.eye(self.dim)[0])
        if array.shape[-1:] != (self.dim,):
            raise ValueError(
                f"This covariogram depends on direction, so `{name}` must be vectors of "
                f"{self.dim} coordinates, not an array of shape {array.shape}. In the plane, "
                "distances will do if you add `azimuth=`."
            )
        return array
