"""The data that ship with the package."""

import pytest

import geoteach as gt


@pytest.mark.parametrize("seed", [-1, 1.5, "one"])
def test_a_bad_seed_for_the_lens_is_named(seed):
    with pytest.raises(ValueError, match="`seed` must be"):
        gt.datasets.copper_lens(seed)
