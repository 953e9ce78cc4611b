"""Precision against cost (chapter 10)."""

from ._sampling import best_sampling, sampling_variance

__all__ = ["best_sampling", "sampling_variance"]
