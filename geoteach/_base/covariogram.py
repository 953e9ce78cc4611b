"""A covariogram: a function of the lag that knows its dimension, reach and integral."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .alignment import doubt_rows
from .inputs import Array, Function, finite, plain, vectors

OfVectors = Callable[[Array], Array]


def length(lags: Array) -> Array:
    """The lengths of vectors whose coordinates lie on the last axis."""
    return np.asarray(np.sqrt(np.einsum("...i,...i->...", lags, lags)))


def toward(h: ArrayLike, azimuth: ArrayLike) -> Array:
    """Vectors of the plane, from their lengths and their degrees clockwise from north."""
    r, degrees = finite("h", h), finite("azimuth", azimuth)
    doubt_rows(h=h, azimuth=azimuth)
    try:
        np.broadcast(r, degrees)
    except ValueError:
        raise ValueError(
            f"`h` has the shape {r.shape}, and `azimuth` has {degrees.shape}. Give one "
            "azimuth, or one for each distance."
        ) from None
    return np.stack([r * part for part in sin_cos(degrees)], axis=-1)


def sin_cos(degrees: ArrayLike) -> Array:
    """The sine and the cosine, with exact zeros at the quarter turns."""
    both = np.array([np.sin(np.radians(degrees)), np.cos(np.radians(degrees))])
    return np.where(np.abs(both) < 1e-15, 0.0, both)


@dataclass(frozen=True, eq=False, repr=False)
class Covariogram:
    """The covariogram g(h) of a shape or a function. Call it to get its values.

    You get one from ``shape.covariogram``, ``raster.covariogram``, or the functions of
    `geoteach.transitive`.
    """

    _values: OfVectors  # of lag vectors
    _reach: Array  # along each axis, the lag beyond which g is zero
    _isotropic: bool
    _integral: Callable[[], float]
    _spectrum: OfVectors | None = None
    _graded: "Callable[[int], Covariogram] | None" = None  # along an axis, in closed form
    _recipe: "Callable[[], Covariogram] | None" = None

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
        if lags is not None and h is None and azimuth is None:
            return plain(self._values(vectors("lags", lags, self.dim)))
        if h is None or lags is not None:
            raise ValueError("Give either `h` (with an `azimuth` if needed) or `lags`.")
        if azimuth is None:
            return plain(self._values(self._as_vectors("h", h)))
        if self.dim != 2:
            raise ValueError("`azimuth` is for the plane. Give lag vectors as `lags`.")
        return plain(self._values(toward(h, azimuth)))

    def spectrum(self, u: ArrayLike) -> Any:
        """The Fourier transform G(u) of g, with the kernel exp(−2πi u·h).

        `u` holds frequencies if g is the same in every direction, else frequency vectors.

        Examples
        --------
        >>> from geoteach import Segment
        >>> Segment(2).covariogram.spectrum(0)
        4.0
        """
        return plain(self._transform(self._as_vectors("u", u)))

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

    def _as_vectors(self, name: str, value: ArrayLike) -> Array:
        array = finite(name, value)
        if self._isotropic:
            return np.asarray(array[..., None] * np.eye(self.dim)[0])
        if array.shape[-1:] != (self.dim,):
            raise ValueError(
                f"This covariogram depends on direction, so `{name}` must be vectors of "
                f"{self.dim} coordinates, not an array of shape {array.shape}. In the plane, "
                "distances will do if you add `azimuth=`."
            )
        return array
