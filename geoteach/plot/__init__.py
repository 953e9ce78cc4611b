"""Pictures in one call. Each function takes `ax=` and returns it."""

from ._maps import holes, raster, samples, shape
from ._variography import cloud, histogram, variogram, variogram_map

__all__ = [
    "cloud",
    "histogram",
    "holes",
    "raster",
    "samples",
    "shape",
    "variogram",
    "variogram_map",
]
