from ._bigaussian import indicator_variogram, madogram_ratio
from ._diameters import diameters
from ._maps import probability, quantile, reblock

__all__ = [
    "diameters",
    "indicator_variogram",
    "madogram_ratio",
    "probability",
    "quantile",
    "reblock",
]
