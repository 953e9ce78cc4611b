"""The data of the course. They ship with the package and need no network."""

from ._lens import copper_lens
from ._surveys import coal_ash, jura, jura_grid, meuse, swiss_rainfall, walker_lake

__all__ = [
    "coal_ash",
    "copper_lens",
    "jura",
    "jura_grid",
    "meuse",
    "swiss_rainfall",
    "walker_lake",
]
