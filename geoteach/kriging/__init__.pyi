from ._anamorphosis import hermite
from ._classical import inverse_distance, nearest
from ._cokrige import Cokriging
from ._dual import Dual, dual
from ._from_scores import Disjunctive, MultiGaussian, disjunctive, multi_gaussian
from ._krige import mean
from ._nonlinear import indicator, lognormal
from ._result import Kriging
from ._system import System
from ._validation import Validation

__all__ = [
    "Cokriging",
    "Disjunctive",
    "Dual",
    "Kriging",
    "MultiGaussian",
    "System",
    "Validation",
    "disjunctive",
    "dual",
    "hermite",
    "indicator",
    "inverse_distance",
    "lognormal",
    "mean",
    "multi_gaussian",
    "nearest",
]
