"""The precision of an area that was estimated by counting holes."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._inputs.arguments import finite, warn
from ._coefficients import extension_coefficient


def surface_variance(hits: ArrayLike) -> float:
    """The relative variance σ²/S² of an area, from the map of the holes that hit it.

    With n hits, and 2 N_min and 2 N_max cell sides of their outline in the two directions, it
    is a line term and a slice term (chapter 5)::

        σ²/S² = (N_min / 6 + 0.0609 N_max² / N_min) / n²

    The formula leaves out the Zitterbewegung, and assumes that any elongation follows an axis
    of the grid.

    It also needs an outline with no long straight edge along a row of holes. There the whole
    row is right or wrong together, and the true variance can be many times larger.

    Parameters
    ----------
    hits
        A table of True and False (or 1 and 0), one for each node of a regular grid. Its
        border should be barren; if it is not, the body is taken to end there, with a warning.

    Examples
    --------
    >>> ten = np.pad([[1, 1, 1], [1, 0, 1], [1, 1, 1], [1, 0, 1]], 1)
    >>> round(surface_variance(ten) ** 0.5, 3)
    0.11
    """
    table = finite("hits", hits)
    if table.ndim != 2:
        raise ValueError(
            f"`hits` must be a map with rows and columns, not of shape {table.shape}. "
            "For the points of a grid, use hits.reshape(grid.shape)."
        )
    if not np.isin(table, (0, 1)).all():
        raise ValueError("`hits` must hold only True and False. For grades, pass `grades > 0`.")
    n = table.sum()
    if n == 0:
        raise ValueError("`hits` has no hit, so there is no area to give a relative error for.")
    if table[1:-1, 1:-1].sum() < n:
        warn(
            "Some hits lie on the border of the map. The variance assumes that the next "
            "holes outward would be barren."
        )
    # The outline has a side wherever a hit is next to a miss.
    closed = np.pad(table, 1)
    N_x = np.count_nonzero(np.diff(closed, axis=0)) / 2
    N_y = np.count_nonzero(np.diff(closed, axis=1)) / 2
    N_min, N_max = sorted([N_x, N_y])
    T = extension_coefficient(2, log=True)  # 0.0609
    return float((N_min / 6 + T * N_max**2 / N_min) / n**2)
