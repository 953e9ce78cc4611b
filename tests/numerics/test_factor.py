import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from geoteach._numerics import factor


@given(n=st.integers(1, 40), panel=st.integers(1, 12))
def test_panels_give_the_plain_factor_and_its_inverse(n, panel):
    x = np.random.default_rng(n).normal(size=(n, 2 * n + 3))
    lower = np.linalg.cholesky(x @ x.T)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(factor, "_AT_ONCE", 5)
        patch.setattr(factor, "_PANEL", panel)
        ours = factor.cholesky(np.asfortranarray(np.tril(x @ x.T) + np.triu(x[:, :n], 1)))
        assert ours == pytest.approx(lower, abs=1e-10)
        assert factor.inverse_factor(ours) == pytest.approx(np.linalg.inv(lower), abs=1e-10)


def test_a_negative_variance_in_a_late_panel_is_refused(monkeypatch):
    monkeypatch.setattr(factor, "_AT_ONCE", 2)
    monkeypatch.setattr(factor, "_PANEL", 2)
    with pytest.raises(ValueError, match="negative variance"):
        factor.factor(np.diag([1.0, 1, 1, 1, -1]))
