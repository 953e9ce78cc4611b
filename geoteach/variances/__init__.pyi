from ._auxiliary import F, Q, chi, graded_variogram, regularized_variogram
from ._designs import design_variance, elementary_variance, layout, line_and_slice
from ._fluctuation import variogram_fluctuation
from ._moments import moments

__all__ = [
    "F",
    "Q",
    "chi",
    "design_variance",
    "elementary_variance",
    "graded_variogram",
    "layout",
    "line_and_slice",
    "moments",
    "regularized_variogram",
    "variogram_fluctuation",
]
