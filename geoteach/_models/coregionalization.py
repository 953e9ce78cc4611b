"""The linear model of coregionalization: the variograms of several variables together."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.arguments import finite, frozen
from .._inputs.subclasses import refuse_overrides
from .._types import Array
from .model import Model, Nested, checked_model, summed
from .structure import Structure


class Coregionalization:
    """Γ(h) = Σ B_u γ_u(h): a few structures, each multiplied by a matrix of sills.

    Call it as you would a model, for the matrix of direct and cross variograms on the last two
    axes. ``model[i]`` is the ordinary model of variable i alone.

    Parameters
    ----------
    structures
        The γ_u, as a list or a nested model. Give each a sill, or a slope, of 1.
    sills
        The B_u: for each structure, a symmetric matrix with no negative eigenvalue.

    Examples
    --------
    >>> from geoteach import Nugget, Spherical
    >>> both = Coregionalization(
    ...     Nugget(1) + Spherical(1, range=2), [[[1, 0], [0, 3]], [[4, -2], [-2, 5]]]
    ... )
    >>> both(2)
    array([[ 5., -2.],
           [-2.,  8.]])
    >>> both[1]
    Nugget(3) + Spherical(5, range=2)
    """

    def __init__(self, structures: Model | Sequence[Model], sills: ArrayLike) -> None:
        models = structures if isinstance(structures, list | tuple) else [structures]
        self._model = Nested(tuple(s for m in models for s in checked_model(m).structures))
        n = len(self.structures)
        given = finite("sills", sills)
        matrices = given[None] if given.ndim == 2 else given
        if matrices.ndim != 3 or matrices.shape[:2] != (n, matrices.shape[2]) or not given.size:
            raise ValueError(
                f"`sills` must be {n} square matrices, one for each structure, but its shape "
                f"is {given.shape}."
            )
        if not (np.einsum("uii->ui", matrices) != 0).any(axis=0).all():
            raise ValueError("In `sills`, some variable has no variance in any structure.")
        for s, matrix in zip(self.structures, matrices, strict=True):
            _require_positive(s, matrix)
        self._sills = frozen((matrices + matrices.transpose(0, 2, 1)) / 2)

    @property
    def structures(self) -> tuple[Structure, ...]:
        """The γ_u."""
        return self._model.structures

    @property
    def sills(self) -> Array:
        """The B_u, of shape (structures, variables, variables)."""
        return self._sills

    def __call__(
        self,
        h: ArrayLike | None = None,
        *,
        azimuth: ArrayLike | None = None,
        lags: ArrayLike | None = None,
    ) -> Array:
        """The direct and cross variograms.

        Parameters
        ----------
        h, azimuth, lags
            As for a `Model`: distances, with a direction if need be, or lag vectors.
        """
        parts = [s(h, azimuth=azimuth, lags=lags) for s in self.structures]
        return np.tensordot(np.array(parts), self._sills, axes=(0, 0))

    def covariance(
        self,
        h: ArrayLike | None = None,
        *,
        azimuth: ArrayLike | None = None,
        lags: ArrayLike | None = None,
    ) -> Array:
        """The direct and cross covariances.

        Parameters
        ----------
        h, azimuth, lags
            As for a `Model`: distances, with a direction if need be, or lag vectors.
        """
        total = np.tensordot([s._finite_sill() for s in self.structures], self._sills, axes=1)
        return total - self(h, azimuth=azimuth, lags=lags)

    def __getitem__(self, variable: int) -> Model:
        heights = self._sills[:, variable, variable].tolist()
        parts = tuple(s._times(b) for s, b in zip(self.structures, heights, strict=True))
        return summed(parts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Coregionalization) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        rounded = np.vectorize(lambda x: float(f"{x:.12g}"))(self._sills)
        return f"Coregionalization({self._model!r}, {rounded.tolist()})"

    def _checked_sum(self) -> Model:
        """The sum of its structures, for a method that will compute from them and the sills."""
        cure = "Build a gt.Coregionalization from gt.Custom structures."
        refuse_overrides("model", self, ("__call__", "covariance"), cure)
        return self._model

    def _identity(self) -> Any:
        return self._model, tuple(self._sills.ravel())


def _require_positive(structure: Structure, matrix: Array) -> None:
    """Judge the matrix in each variable's own unit."""
    unit = np.sqrt(np.abs(matrix.diagonal())) + 1e-150
    scaled = matrix / unit / unit[:, None]
    if not np.allclose(scaled, scaled.T, rtol=1e-9, atol=1e-9):
        raise ValueError(f"The `sills` of {structure!r} must be a symmetric matrix.")
    if np.linalg.eigvalsh(np.clip(scaled, -2, 2))[0] < -1e-9:
        raise ValueError(
            f"The `sills` of {structure!r} have a negative eigenvalue, so some combination of "
            "the variables would have a negative variance. Shrink the cross sills: each can be "
            "at most the geometric mean of its two direct sills. gt.fit_coregionalization "
            "always gives a valid model."
        )
