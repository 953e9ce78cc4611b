from ._anamorphosis import hermite
from ._classical import inverse_distance, nearest
from ._dual import dual
from ._from_scores import disjunctive, multi_gaussian
from ._krige import mean
from ._nonlinear import indicator, lognormal

__all__ = [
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
