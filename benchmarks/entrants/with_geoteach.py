"""The workloads in geoteach, with its defaults."""

from typing import Any

import geoteach as gt

from .protocol import BLOCK, NEIGHBORS, NUGGET, REALIZATIONS, SCALE, SILL, serve

MODEL = gt.Nugget(NUGGET) + gt.Exponential(SILL, scale=SCALE)


def kriging(xy: Any, z: Any, axis: Any, *, neighbors: int | None = None) -> Any:
    k = gt.krige(MODEL, xy, z, gt.Grid(axis, axis), neighbors=neighbors)
    return k.estimate, k.variance


def validation(xy: Any, z: Any, _: Any) -> Any:
    v = gt.cross_validate(MODEL, xy, z)
    return v.estimate, v.variance


def blocks(xyz: Any, z: Any, centers: Any, dip: float = 0, **options: Any) -> Any:
    short = gt.Spherical(14, range=(400, 400, 30), dip=dip)
    long = gt.Spherical(11, range=(2000, 2000, 45), dip=dip)
    options.setdefault("neighbors", NEIGHBORS)
    k = gt.krige(gt.Nugget(1) + short + long, xyz, z, centers, block=gt.Box(*BLOCK), **options)
    return k.estimate, k.variance


def octants(*job: Any) -> Any:
    search = gt.Neighborhood(3, sectors=8, ratio=(1, 0.05))
    return blocks(*job, discretization=(4, 4, 2), neighbors=search)


serve(
    W1=lambda xy, z, edges: gt.variogram(xy, z, edges).gamma,
    W2=kriging,
    W3=lambda *job: kriging(*job, neighbors=NEIGHBORS),
    W4=validation,
    W5=lambda xy, z, axis: gt.simulate(MODEL, gt.Grid(axis, axis), seed=1),
    W6=lambda xy, z, axis: gt.simulate(
        MODEL, gt.Grid(axis, axis), REALIZATIONS, seed=1, coords=xy, values=z
    ),
    W8=lambda *job: blocks(*job, discretization=(4, 4, 2)),
    W8_octants=octants,
    W8_exact=blocks,
    W8_dipping=lambda xyz, z, centers: blocks(xyz, z, centers, dip=10),
    W9=lambda path: gt.read_table(path),
)
