"""The search for the model of least misfit, Σ wₖ [γ*ₖ − γ(hₖ)]² (equation 15.2).

Write γ = Σ cᵢ gᵢ(h; θ), where each height c is a sill, or a slope if there is no sill, and θ
holds the lengths, angles and exponents. For any θ the best heights are a linear problem, so the
search is over θ alone.

Two structures may look alike at every lag, or a range may fall where no lag sees it. Then
rounding errors would steer the search, and a change of units could change its end. So a small
penalty pulls the heights toward zero and θ toward where it was, and is lowered by stages until
it only breaks ties.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from .._types import Array, Index
from .experimental import Variogram
from .parameters import FreeParameters

_PENALTIES = (3e-2, 1e-3, 1e-5)
_TIE = 1e-6  # misfits that differ by less than this share are equal
_TINY = 1e-300  # keeps a column of zeros from being divided by zero


class Dots(NamedTuple):
    """What a model is fitted to: the classes of one or more variograms, end to end."""

    lag: Array
    vectors: Array  # the same lags, each along its variogram's direction
    gamma: Array
    pairs: Index


def dots_of(evs: list[Variogram]) -> Dots:
    """The dots of all these variograms."""
    return Dots(
        lag=np.concatenate([ev.lag for ev in evs]),
        vectors=np.concatenate([ev._lags() for ev in evs]),
        gamma=np.concatenate([ev.gamma for ev in evs]),
        pairs=np.concatenate([ev.pairs for ev in evs]),
    )


class Misfit:
    """|R (γ* − γ)|², for a square root R of the weights.

    `root_weights` is R: a matrix, or as a rule just its diagonal √wₖ. `tick` is called at each
    trial, for the progress bar.
    """

    def __init__(
        self, free: FreeParameters, dots: Dots, root_weights: Array, tick: Callable[[], object]
    ) -> None:
        self._free = free
        self._lags = dots.vectors
        self._tick = tick
        # Scaled so that γ = 0 has a misfit of 1. The penalties then have no unit.
        self._root_weights = root_weights / np.linalg.norm(_weigh(root_weights, dots.gamma))
        self._weighted_gamma = _weigh(self._root_weights, dots.gamma)

    def minimize(self, starts: list[Array]) -> tuple[Array, Array]:
        """The best θ that is found from any of the starts, and its heights."""
        best = starts[0]
        if self._free.nonlinear:
            least = np.inf
            for start in starts:
                theta, misfit = self._descend(start)
                if misfit < least * (1 - _TIE):  # on a tie, the user's own start wins
                    best = theta
                    least = misfit
        heights, _ = self._best_heights(best, _PENALTIES[-1])
        return best, heights

    def _descend(self, theta: Array) -> tuple[Array, float]:
        """The θ at the bottom of the valley in which this one lies, and half its misfit."""
        for penalty in _PENALTIES:
            found = scipy.optimize.least_squares(
                self._residuals,
                theta,
                kwargs={"start": theta, "penalty": penalty},
                bounds=self._free.bounds(),
                jac="3-point",
                xtol=1e-12,
                ftol=1e-12,
                gtol=1e-12,
                max_nfev=200,
            )
            theta = found.x
        return theta, found.cost

    def _residuals(self, theta: Array, start: Array, penalty: float) -> Array:
        """The numbers whose squares add up to the misfit and the penalties."""
        _, residuals = self._best_heights(theta, penalty)
        return np.concatenate([residuals, penalty * (theta - start)])

    def _best_heights(self, theta: Array, penalty: float) -> tuple[Array, Array]:
        """The c ≥ 0 that brings X c closest to y, and the residuals y − X c.

        This is equation 15.4, with no negative sill allowed.
        """
        self._tick()
        linear = self._free.linear
        # A row for each dot, and a column for each structure.
        columns = np.transpose(
            [s._gamma(self._lags) for s in self._free.unit_structures(theta)]
        )
        columns = _weigh(self._root_weights, columns)
        # The structures whose height is held explain a part of γ* already.
        held = np.delete(columns, linear, axis=1)
        y = self._weighted_gamma - held.sum(axis=1)
        if not linear:
            return np.empty(0), y

        # With columns of length 1, the penalty is the same for a sill as for a slope.
        norms = np.linalg.norm(columns[:, linear], axis=0) + _TINY
        X = columns[:, linear] / norms
        # The penalty is one more equation for each height: penalty · c = 0.
        X = np.vstack([X, penalty * np.eye(len(linear))])
        y = np.concatenate([y, np.zeros(len(linear))])
        c, _ = scipy.optimize.nnls(X, y, maxiter=1000)  # nonnegative least squares
        return c / norms, y - X @ c


def _weigh(root_weights: Array, columns: Array) -> Array:
    """R times a column, or times several."""
    if root_weights.ndim == 2:
        return root_weights @ columns
    return (root_weights * columns.T).T
