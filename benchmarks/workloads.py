"""The jobs, their inputs, and what it takes for two answers to agree."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

import geoteach as gt
from geoteach._types import Array

from .entrants.protocol import BLOCK, NUGGET, REALIZATIONS, SCALE, SILL

SIDE = 1000.0
MODEL = gt.Nugget(NUGGET) + gt.Exponential(SILL, scale=SCALE)


def same_numbers(ours: Array, theirs: Array) -> bool:
    """To a millionth of the sill."""
    return bool(np.abs(ours - theirs).max() < 1e-6)


def same_variogram(ours: Array, theirs: Array) -> bool:
    """Two random fields differ, but at 1, 4 and 16 nodes their variograms are within 10%."""

    def gamma(answer: Array) -> Array:
        z = answer.reshape(round(answer.size**0.5), -1)
        return np.array([np.mean((f[k:] - f[:-k]) ** 2) for f in (z, z.T) for k in (1, 4, 16)])

    return np.allclose(gamma(ours), gamma(theirs), rtol=0.1)


def same_ensemble(ours: Array, theirs: Array) -> bool:
    """The variances are within 10%, and the mean maps within twice their sampling error."""
    a, b = ours.reshape(REALIZATIONS, -1), theirs.reshape(REALIZATIONS, -1)
    first, second = a.var(axis=0).mean(), b.var(axis=0).mean()
    gap = np.mean((a.mean(axis=0) - b.mean(axis=0)) ** 2)
    return bool(abs(second / first - 1) < 0.1 and gap < 4 * (first + second) / REALIZATIONS)


@dataclass(frozen=True)
class Workload:
    """A job on `data` points and a square grid with `side` nodes along each edge."""

    name: str
    job: str
    data: int
    side: int
    goal: float  # the least ratio to the fastest peer
    agree: Callable[[Array, Array], bool] = same_numbers

    @property
    def size(self) -> str:
        """In words."""
        parts = [f"{self.data:,} data", f"{self.side:,} × {self.side:,}"]
        return ", ".join(p for p, n in zip(parts, (self.data, self.side), strict=True) if n)

    def tenfold(self) -> "Workload":
        """With ten times the nodes, or if there is no grid, the data."""
        if self.side:
            return replace(self, side=round(self.side * 10**0.5))
        return replace(self, data=10 * self.data)

    def write(self, folder: Path) -> None:
        """Leave the inputs where an entrant looks for them."""
        xy = np.random.default_rng(1).uniform(0, SIDE, (self.data, 2))
        z = gt.simulate(MODEL, xy, seed=2, method="spectral")[0] if self.data else np.empty(0)
        np.vstack([xy.T, z]).tofile(folder / "data")
        # With no grid, the axis holds the edges of the variogram's classes.
        edges = np.linspace(0, SIDE * 2**0.5 / 3, 16)
        (np.linspace(0, SIDE, self.side) if self.side else edges).tofile(folder / "axis")


class BlockModel(Workload):
    """A grid of blocks among the oil-sands holes. `data` and `side` are not used."""

    @property
    def size(self) -> str:
        return "5,808 data, 17,820 blocks"

    def write(self, folder: Path) -> None:
        holes = pd.read_csv(Path(__file__).parent / "data" / "oilsands.csv")
        places = holes[["east", "north", "elevation"]].to_numpy()
        np.vstack([places.T, holes["bitumen"]]).tofile(folder / "data")
        # The small offsets keep a block from lying at equal distances from two samples: the
        # packages break such ties differently.
        middle = (places.min(axis=0) + places.max(axis=0)) / 2 + [0.123, 0.456, 0.0789]
        steps = [np.arange(n) - (n - 1) / 2 for n in _BLOCKS]
        centers = middle + gt.Grid(*steps).points * BLOCK
        centers.T.tofile(folder / "axis")


class TableFile(Workload):
    """A clean CSV file, with `data` rows of four numbers."""

    @property
    def size(self) -> str:
        return f"{self.data:,} rows"

    def write(self, folder: Path) -> None:
        rows = np.random.default_rng(1).uniform(0, SIDE, (self.data, 4)).round(2)
        pd.DataFrame(rows, columns=list("xyzv")).to_csv(folder / "table.csv", index=False)


_BLOCKS = (33, 60, 9)
START = Workload("W7", "Start and import", 0, 0, 3)
BLOCK_MODEL = BlockModel("W8", "Block model, 24 nearest, 4 × 4 × 2 points", 0, 0, 2)
SCALABLE = [
    Workload("W1", "Variogram", 10_000, 0, 1.5),
    Workload("W2", "Kriging, unique neighborhood", 1000, 200, 5),
    Workload("W3", "Kriging, 24 nearest", 10_000, 300, 3),
    Workload("W4", "Leave one out", 500, 0, 100),
    Workload("W5", "One field", 0, 512, 5, same_variogram),
    Workload("W6", "100 conditional fields", 359, 100, 10, same_ensemble),
]
WORKLOADS = [*SCALABLE, START, BLOCK_MODEL, TableFile("W9", "Read a table", 10**6, 0, 0.2)]
# No peer does these in the same way. The goal is the most times W8's time that they may take.
BLOCK_VARIANTS = [
    BlockModel("W8_octants", "By octants, 3 in each", 0, 0, 4),
    BlockModel("W8_exact", "With no discretization", 0, 0, 20),
    BlockModel("W8_dipping", "With no discretization, and a dipping model", 0, 0, 20),
]
MILLION = replace(WORKLOADS[2], data=1_000_000, side=1000)
