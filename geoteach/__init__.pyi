from . import datasets, economics, kriging, plot, processes, simulation, transitive, variances
from ._course.checks import Verdict, check
from ._course.explorer import explore
from ._course.game import DrillingGame, Outcome
from ._course.sliders import Slider
from ._geometry.covariogram import Covariogram
from ._geometry.grid import Grid
from ._geometry.points import Points
from ._geometry.polygon import Polygon
from ._geometry.raster import Raster
from ._geometry.shapes import Ball, Box, Disc, Rectangle, Segment, Shape
from ._models.cardinal_sine import CardinalSine
from ._models.coregionalization import Coregionalization
from ._models.custom import Custom
from ._models.de_wijs import DeWijs
from ._models.exponential import Exponential
from ._models.gaussian import Gaussian
from ._models.matern import Matern
from ._models.model import Model
from ._models.nugget import Nugget
from ._models.power import Linear, Power
from ._models.spherical import Spherical
from ._models.structure import Structure
from ._models.triangular import Triangular
from ._tables.reader import read_table
from ._variography.cloud import VariogramCloud, variogram_cloud
from ._variography.coregional_fit import fit_coregionalization
from ._variography.experimental import Variogram, variogram
from ._variography.lag_map import VariogramMap, variogram_map
from ._variography.least_squares import fit
from ._variography.likelihood import fit_likelihood, log_likelihood
from ._variography.statistics import Summary, decluster, describe
from .kriging._anamorphosis import Anamorphosis
from .kriging._cokrige import cokrige
from .kriging._krige import krige
from .kriging._neighborhood import Neighborhood
from .kriging._validation import cross_validate
from .simulation._simulate import simulate
from .variances._mean_gamma import dispersion_variance, extension_variance, mean_gamma

__all__ = [
    "Anamorphosis",
    "Ball",
    "Box",
    "CardinalSine",
    "Coregionalization",
    "Covariogram",
    "Custom",
    "DeWijs",
    "Disc",
    "DrillingGame",
    "Exponential",
    "Gaussian",
    "Grid",
    "Linear",
    "Matern",
    "Model",
    "Neighborhood",
    "Nugget",
    "Outcome",
    "Points",
    "Polygon",
    "Power",
    "Raster",
    "Rectangle",
    "Segment",
    "Shape",
    "Slider",
    "Spherical",
    "Structure",
    "Summary",
    "Triangular",
    "Variogram",
    "VariogramCloud",
    "VariogramMap",
    "Verdict",
    "check",
    "cokrige",
    "cross_validate",
    "datasets",
    "decluster",
    "describe",
    "dispersion_variance",
    "economics",
    "explore",
    "extension_variance",
    "fit",
    "fit_coregionalization",
    "fit_likelihood",
    "krige",
    "kriging",
    "log_likelihood",
    "mean_gamma",
    "plot",
    "processes",
    "read_table",
    "simulate",
    "simulation",
    "transitive",
    "variances",
    "variogram",
    "variogram_cloud",
    "variogram_map",
]
