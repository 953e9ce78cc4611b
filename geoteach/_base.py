"""The module paths by which pickles from version 0.1.0 name their models and supports."""

from __future__ import annotations

import sys

import geoteach

from ._models import anisotropy, model

_NOW_PUBLIC = [
    "coregionalization",
    "grid",
    "points",
    "polygon",
    "raster",
    "shapes",
    "structures",
]

sys.modules[f"{__name__}.anisotropy"] = anisotropy
sys.modules[f"{__name__}.model"] = model
sys.modules.update({f"{__name__}.{name}": geoteach for name in _NOW_PUBLIC})
