import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from geoteach._numerics.quadrature import integrate


@given(st.floats(0.001, 0.999), st.sampled_from([1e-9, 1, 1e9]))
def test_jumps_and_kinks_anywhere_and_in_any_unit(c, unit):
    assert integrate(lambda x: unit * (x < c), 0, 1) / unit == pytest.approx(c, abs=1e-10)
    kink = integrate(lambda x: unit * abs(x - c), 0, 1) / unit
    assert kink == pytest.approx((c**2 + (1 - c) ** 2) / 2, abs=1e-10)


def test_singular_ends_and_broadcasting():
    powers = np.array([[0.5], [2]])
    assert integrate(np.power, 0, [1, 2, 0], powers) == pytest.approx(
        np.array([1, 2, 0]) ** (powers + 1) / (powers + 1), rel=1e-11
    )
    assert integrate(np.log, 0, 1) == pytest.approx(-1, rel=1e-10)
