"""Ask gstat and GSTools what their angles mean in space: `python -m benchmarks.angles`.

It rewrites tests/angles-oracle.json, which holds only their answers, in their own conventions.
"""

import json
import subprocess
from pathlib import Path

import gstools
import numpy as np

from geoteach._types import Array

ORACLE = Path(__file__).parent.parent / "tests" / "angles-oracle.json"
RANGES = (100, 50, 20)
LAGS = np.array([[9, 12, 3], [9, 12, -3], [-14, 5, 4], [6, -20, 2], [2, 1, 8], [11, 0, -5]])
GSTAT_ANGLES = [
    (60, 0, 0),
    (60, 340, 0),
    (60, 20, 0),
    (0, 0, 25),
    (130, 325, 25),
    (290, 15, 320),
]
GSTOOLS_ANGLES = [(0.5, 0, 0), (0.5, 0.3, 0), (0, 0, 0.4), (-0.7, 0.6, 0.4), (2.8, -0.3, -0.7)]
# One datum at the origin, one below the horizon to its north, and one above.
PLACES = np.array([[0, 0, 0], [0, 9, -5], [0, 9, 5]])
VALUES = np.array([0, 2, 6])


def _in_r(code: str) -> list[float]:
    script = f"suppressMessages({{library(sp); library(gstat)}}); options(digits = 15); {code}"
    run = subprocess.run(["Rscript", "-e", script], capture_output=True, text=True, check=True)
    return [float(word) for word in run.stdout.split()]


def _vector(numbers: Array | tuple[float, ...]) -> str:
    return f"c({', '.join(map(str, numbers))})"


def gstat_model(angles: tuple[float, ...]) -> list[float]:
    """γ at the lags, for `anis = c(angles, ratios)`."""
    anis = _vector((*angles, RANGES[1] / RANGES[0], RANGES[2] / RANGES[0]))
    code = f"m <- vgm(1, 'Sph', {RANGES[0]}, anis = {anis});"
    for lag in LAGS:
        h = np.linalg.norm(lag)
        code += f"cat(variogramLine(m, dist_vector = {h}, dir = {_vector(lag / h)})$gamma, '');"
    return _in_r(code)


def gstat_direction(beta: float) -> float:
    """The experimental γ to the north, for this `beta`."""
    x, y, z = map(_vector, PLACES.T)
    (gamma,) = _in_r(
        f"d <- data.frame(x = {x}, y = {y}, z = {z}, v = {_vector(VALUES)});"
        "coordinates(d) <- ~ x + y + z;"
        f"cat(variogram(v ~ 1, d, boundaries = c(0, 20), alpha = 0, beta = {beta},"
        "tol.hor = 10, tol.ver = 10)$gamma)"
    )
    return gamma


def gstools_model(angles: tuple[float, ...]) -> dict[str, object]:
    """The three axes and γ at the lags, for these `angles`."""
    model = gstools.Spherical(dim=3, len_scale=RANGES, angles=angles)
    return {"axes": model.main_axes().tolist(), "gamma": list(model.vario_spatial(LAGS.T))}


if __name__ == "__main__":
    oracle = {
        "source": f"gstat 2.1 and GSTools {gstools.__version__}, by benchmarks/angles.py",
        "ranges": RANGES,
        "lags": LAGS.tolist(),
        "gstat": [{"angles": a, "gamma": gstat_model(a)} for a in GSTAT_ANGLES],
        "gstools": [{"angles": a, **gstools_model(a)} for a in GSTOOLS_ANGLES],
        "places": PLACES.tolist(),
        "values": VALUES.tolist(),
        "gstat directions": [{"beta": b, "gamma": gstat_direction(b)} for b in (30, -30)],
    }
    lines = [f" {json.dumps(key)}: {json.dumps(value)}" for key, value in oracle.items()]
    ORACLE.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
