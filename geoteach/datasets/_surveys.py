"""Real surveys. Their credit and license terms are beside them, in `files/README.md`."""

from __future__ import annotations

from importlib.resources import files
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


def jura() -> pd.DataFrame:
    """Metals in the topsoil of the Swiss Jura, at 359 sites.

    ==========================  ===================================================
    Xloc, Yloc                  position on a local grid, km
    long, lat                   position in degrees (WGS84)
    Landuse, Rock               what grows there, and what lies beneath
    Cd, Co, Cr, Cu, Ni, Pb, Zn  concentrations, mg/kg (ppm)
    set                         "prediction" (259 rows) or "validation" (100 rows)
    ==========================  ===================================================

    Surveyed by O. Atteia, J.-P. Dubois and R. Webster (1994). Taken from the R package gstat,
    under the GNU General Public License, version 2 or later.

    Examples
    --------
    >>> print(f"{jura()['Co'].mean():.2f}")
    9.44
    """
    return _read("jura.csv")


def jura_grid() -> pd.DataFrame:
    """The 5,957 nodes, 0.05 km apart, that cover the area of the Jura survey.

    =============  =======================================
    Xloc, Yloc     position on the grid of `jura`, km
    Landuse, Rock  what grows there, and what lies beneath
    =============  =======================================

    Supplied by P. Goovaerts. Taken from the R package gstat, under the GNU General Public
    License, version 2 or later.

    Examples
    --------
    >>> jura_grid().shape
    (5957, 4)
    """
    return _read("jura_grid.csv")


def swiss_rainfall() -> pd.DataFrame:
    """Rainfall at 467 Swiss stations, from the Spatial Interpolation Comparison of 1997.

    ========  =========================================================
    ID        station number
    X, Y      projected position; meters, to judge by the extent
    rainfall  tenths of a millimeter
    observed  1 for the 100 stations given out, 0 for the 367 held back
    ========  =========================================================

    Published by G. Dubois and others through AI-GEOSTATS. Taken from the R package gstat, under
    the GNU General Public License, version 2 or later.

    Examples
    --------
    >>> swiss_rainfall().shape
    (467, 5)
    """
    return _read("sic97.csv")


def meuse() -> pd.DataFrame:
    """Metals in the topsoil of a flood plain of the Meuse, near Stein, at 155 sites.

    ===============  ========================================================
    x, y             position on the Dutch national grid, m
    cadmium, copper  concentrations, mg/kg; a cadmium of zero was set to 0.2
    lead, zinc       concentrations, mg/kg
    elev             height above the river bed, m
    dist, dist.m     distance to the river: scaled from 0 to 1, and in m
    om               organic matter, percent by mass (2 missing)
    ffreq            flooded once in 2 years (1), in 10 (2) or in 50 (3)
    soil             calcareous (1), non-calcareous (2) or red brick soil (3)
    lime             1 if a field test found lime, else 0
    landuse          survey code, such as W for pasture (1 missing)
    ===============  ========================================================

    Sampled by M. G. J. Rikken and R. P. G. van Rijn (1993). Taken from the R package sp, under
    the GNU General Public License, version 2 or later.

    Examples
    --------
    >>> meuse().shape
    (155, 14)
    """
    return _read("meuse.csv")


def walker_lake() -> pd.DataFrame:
    """The Walker Lake sample: 470 sites, clustered where the values are high.

    ====  =================================================================
    Id    sample number
    X, Y  position, m
    V, U  two variables, treated as ppm; U is missing in the first 195 rows
    T     type, 1 or 2
    ====  =================================================================

    From E. H. Isaaks and R. M. Srivastava (1989). Taken from the R package gstat, under the GNU
    General Public License, version 2 or later.

    Examples
    --------
    >>> walker_lake().shape
    (470, 6)
    """
    return _read("walker.csv")


def coal_ash() -> pd.DataFrame:
    """Ash in the coal of the Robena Mine, Pennsylvania, at 208 nodes of a grid.

    =======  ============================================
    x, y     column and row of the grid; no unit is given
    coalash  ash content, percent
    =======  ============================================

    Measured by M. Gomez and K. Hazen (1970). Taken from the R package gstat, under the GNU
    General Public License, version 2 or later.

    Examples
    --------
    >>> coal_ash().shape
    (208, 3)
    """
    return _read("coalash.csv")


def _read(name: str) -> pd.DataFrame:
    import pandas as pd

    with files("geoteach.datasets").joinpath("files", name).open(encoding="utf-8") as text:
        return pd.read_csv(text)
