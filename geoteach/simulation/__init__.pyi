from ._bigaussian import indicator_variogram, madogram_ratio
from ._diameters import Diameters, diameters
from ._maps import probability, quantile, reblock

__all__ = [
    "Diameters",
    "diameters",
    "indicator_variogram",
    "madogram_ratio",
    "probability",
    "quantile",
    "reblock",
]
