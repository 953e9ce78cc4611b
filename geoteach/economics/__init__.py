"""Precision against cost (chapter 10), and mining decisions (chapters 25 and 26)."""

from ._campaign import Choice, second_campaign
from ._lasky import Lasky, fit_lasky
from ._mine import Mine, Plan
from ._sampling import Sampling, best_sampling, sampling_variance
from ._tonnage import Curve, affine, grade_tonnage

__all__ = [
    "Choice",
    "Curve",
    "Lasky",
    "Mine",
    "Plan",
    "Sampling",
    "affine",
    "best_sampling",
    "fit_lasky",
    "grade_tonnage",
    "sampling_variance",
    "second_campaign",
]
