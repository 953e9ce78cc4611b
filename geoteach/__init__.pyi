from . import datasets, economics, plot, processes, transitive, variances
from ._base.grid import Grid
from ._base.points import Points
from ._base.polygon import Polygon
from ._base.raster import Raster
from ._base.shapes import Ball, Box, Disc, Rectangle, Segment
from ._base.structures import (
    CardinalSine,
    Custom,
    DeWijs,
    Exponential,
    Gaussian,
    Linear,
    Matern,
    Nugget,
    Power,
    Spherical,
    Triangular,
)
from ._course.checks import check
from ._course.explorer import explore
from ._course.sliders import Slider
from ._simulation.gaussian import simulate
from .variances._mean_gamma import dispersion_variance, extension_variance, mean_gamma

__all__ = [
    "Ball",
    "Box",
    "CardinalSine",
    "Custom",
    "DeWijs",
    "Disc",
    "Exponential",
    "Gaussian",
    "Grid",
    "Linear",
    "Matern",
    "Nugget",
    "Points",
    "Polygon",
    "Power",
    "Raster",
    "Rectangle",
    "Segment",
    "Slider",
    "Spherical",
    "Triangular",
    "check",
    "datasets",
    "dispersion_variance",
    "economics",
    "explore",
    "extension_variance",
    "mean_gamma",
    "plot",
    "processes",
    "simulate",
    "transitive",
    "variances",
]
