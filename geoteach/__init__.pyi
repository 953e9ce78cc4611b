from . import datasets, plot, transitive
from ._base.grid import Grid
from ._base.polygon import Polygon
from ._base.raster import Raster
from ._base.shapes import Ball, Box, Disc, Rectangle, Segment
from ._course.checks import check
from ._course.explorer import explore
from ._course.sliders import Slider

__all__ = [
    "Ball",
    "Box",
    "Disc",
    "Grid",
    "Polygon",
    "Raster",
    "Rectangle",
    "Segment",
    "Slider",
    "check",
    "datasets",
    "explore",
    "plot",
    "transitive",
]
