"""The data of the course. They ship with the package and need no network."""

from ._lens import copper_lens
from ._surveys import jura

__all__ = ["copper_lens", "jura"]
