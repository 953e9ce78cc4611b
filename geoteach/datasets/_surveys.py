"""Real surveys. Their credit and license terms are beside them, in `files/README.md`."""

from importlib.resources import files
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


def jura() -> "pd.DataFrame":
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


def _read(name: str) -> "pd.DataFrame":
    import pandas as pd

    with files("geoteach.datasets").joinpath("files", name).open(encoding="utf-8") as text:
        return pd.read_csv(text)
