"""Gram-Schmidt's method, which makes the drift functions orthonormal: L⁻¹F = Q R.

It is done for m neighborhoods side by side, which lie on the last axis of every array.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._types import Array

_DEPENDENT = 1e-8  # of a function's length: if no more is left, it only repeats the others


class OrthonormalDrift(NamedTuple):
    """p functions at n data. The original function i is Σⱼ Q[j] R[j, i]."""

    Q: Array  # (p, n, m)
    R: Array  # (p, p, m), upper triangular
    dependent: Array  # (p, m): whether at these data it is a combination of those before it
    absent: Array  # (p, m): whether it is zero at all of these data

    def orthonormal_values(self, f: Array) -> Array:
        """R⁻ᵀf: from the values (q, p, m) of the original functions, those of Q's."""
        f = f.copy()
        for i in range(len(self.Q)):
            f[:, i] -= dot(f[:, :i], self.R[:i, i])
            f[:, i] /= self.R[i, i]
        return f

    def original_coefficients(self, beta: Array) -> Array:
        """R⁻¹β: from the coefficients (q, p, m) of Q's functions, those of the original."""
        beta = beta.copy()
        for i in reversed(range(len(self.Q))):
            later = slice(i + 1, None)
            beta[:, i] -= (beta[:, later] * self.R[i, later]).sum(axis=1)
            beta[:, i] /= self.R[i, i]
        return beta


def gram_schmidt(functions: Array) -> OrthonormalDrift:
    """Take from each function (p, n, m) what those before it explain. It is done in place."""
    p, _, m = functions.shape
    Q = functions
    R = np.zeros((p, p, m)).swapaxes(0, 1)  # stored by columns, as it is filled
    dependent = np.zeros((p, m), dtype=bool)
    absent = np.zeros((p, m), dtype=bool)
    for i in range(p):
        length_before = np.sqrt(dot(Q[i], Q[i]))
        for _ in range(2):  # the second pass removes what rounding left in the first
            for j in range(i):
                overlap = dot(Q[j], Q[i])
                Q[i] -= overlap * Q[j]
                R[j, i] += overlap
        length = np.sqrt(dot(Q[i], Q[i]))
        absent[i] = length_before == 0
        dependent[i] = length <= _DEPENDENT * length_before
        R[i, i] = np.where(dependent[i], np.inf, length)  # dividing by ∞ drops it
        Q[i] /= R[i, i]
    return OrthonormalDrift(Q, R, dependent, absent)


def dot(a: Array, b: Array) -> Array:
    """Σᵢ aᵢ bᵢ along the axis before last: one dot product for each target."""
    return np.asarray(np.einsum("...it,...it->...t", a, b))
