"""Against gstat's stored results, whose conventions are in the file."""

import json
from pathlib import Path

import numpy as np
import pytest

import geoteach as gt

CASES = json.loads((Path(__file__).parents[1] / "gstat-oracle.json").read_text("utf-8"))[
    "cases"
]


def cases(*kinds):
    return pytest.mark.parametrize(
        "case", [c for c in CASES if c["kind"] in kinds], ids=lambda c: c["id"]
    )


def load(data):
    table = gt.datasets.jura().head(259) if data["file"] == "jura.csv" else gt.datasets.meuse()
    assert len(table) == data["n"]
    return table[data["coordinates"]], table.eval(data["variable"])


def model(words):
    (part,) = words["structures"]
    kind = {"spherical": gt.Spherical, "exponential": gt.Exponential}[part["type"]]
    return gt.Nugget(words["nugget"]) + kind(
        part["partial_sill"], range=part["practical_range"]
    )


@cases("variogram", "directional_variogram", "cross_variogram")
def test_variogram(case):
    cross = load(case["secondary"])[1] if "secondary" in case else None
    for result in case["result"] if isinstance(case["result"], list) else [case["result"]]:
        ev = gt.variogram(
            *load(case["data"]),
            bins=case["boundaries"],
            azimuth=result.get("azimuth"),
            tolerance=case.get("angle_tolerance", 22.5),
            estimator=case.get("estimator", "matheron"),
            cross=cross,
        )
        assert (ev.pairs * (1 if cross is None else 2)).tolist() == result["np"]
        assert ev.lag == pytest.approx(result["dist"], rel=1e-9)
        assert ev.gamma == pytest.approx(result["gamma"], rel=1e-9)


@cases("fit")
def test_fit(case):
    ev = gt.variogram(*load(case["data"]), bins=case["boundaries"])
    weights = ev.pairs / (1 if case["weights"] == "np" else ev.lag**2)
    options = {"weights": "pairs"} if case["weights"] == "np" else {}
    ours, theirs = gt.fit(ev, model(case["start"]), **options), model(case["result"]["model"])
    assert np.sum(weights * (ours(ev.lag) - ev.gamma) ** 2) <= case["result"]["weighted_sse"]
    assert ours.structures[1].range == pytest.approx(theirs.structures[1].range, rel=0.01)
    assert ours.sill == pytest.approx(theirs.sill, rel=0.01)
