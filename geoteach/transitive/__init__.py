"""Matheron's transitive methods: estimation without probability (chapters 1 to 5).

Wherever a function asks for a covariogram `g`, it also takes a shape, a raster, or a plain
function of the distance.
"""

from ._coefficients import extension_coefficient, grading_coefficient
from ._composition import Composition, line_and_slice
from ._covariograms import covariogram, isotropic, regularize
from ._extension import extension_term, zitterbewegung
from ._grading import descend, grade
from ._lattice import lattice_variance, stratified_variance
from ._surface import surface_variance
from ._throws import throw_grids
from ._wicksell import wicksell

__all__ = [
    "Composition",
    "covariogram",
    "descend",
    "extension_coefficient",
    "extension_term",
    "grade",
    "grading_coefficient",
    "isotropic",
    "lattice_variance",
    "line_and_slice",
    "regularize",
    "stratified_variance",
    "surface_variance",
    "throw_grids",
    "wicksell",
    "zitterbewegung",
]
