"""The argument `fixed`: the parameters that a fit must leave as they are."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from .._inputs.arguments import warn
from .._models.nugget import Nugget
from .._models.structure import Structure

ANGLES = ("azimuth", "dip", "tilt")
_SYNONYMS = {"scale": "range", "slope": "sill", "alpha": "sill"}
_ENTRY = re.compile(r"(?P<name>[a-z]+)(\[(?P<number>\d+)\])?")  # "range", or "range[1]"


def held_parameters(
    structures: tuple[Structure, ...], fixed: str | Iterable[str]
) -> list[set[str]]:
    """For each structure, the names of what is held. Any height goes by "sill"."""
    if not isinstance(fixed, Iterable):
        raise ValueError(
            f"`fixed` must be a name, such as 'nugget', or a list of names, not {fixed!r:.60}."
        )
    if isinstance(fixed, Mapping):
        warn(
            "Only the names in `fixed` are read: each of them is held at its value in `model`. "
            "Write the values in `model`, and give `fixed` as a list."
        )
    entries = [fixed] if isinstance(fixed, str) else fixed
    held: list[set[str]] = [set() for _ in structures]
    for entry in entries:
        name, owners = _read(entry, structures)
        for i in owners:
            held[i].add("sill" if name == "nugget" else name)
    return held


def _read(entry: str, structures: tuple[Structure, ...]) -> tuple[str, list[int]]:
    """The parameter that one entry names, and the structures in which it is meant."""
    match = _ENTRY.fullmatch(str(entry))
    if match is None:
        raise _unknown(entry)
    name = _SYNONYMS.get(match["name"], match["name"])
    numbered = match["number"] is not None
    owners = [i for i, s in enumerate(structures) if _has(s, name, numbered)]
    if numbered:
        owners = [i for i in owners if str(i) == match["number"]]
    if not owners:
        raise _unknown(entry)
    return name, owners


def _has(structure: Structure, name: str, numbered: bool) -> bool:
    if isinstance(structure, Nugget):
        # A bare "sill" leaves the nugget free, but "sill[0]" can mean nothing else.
        return name == "nugget" or (name == "sill" and numbered)
    return name in ("sill", "range", *ANGLES, *structure._exponents)


def _unknown(entry: str) -> ValueError:
    return ValueError(
        f"`fixed` names {entry!r}, which the model does not have. Use 'nugget', 'sill', "
        "'range', 'azimuth', 'dip', 'tilt', 'nu' or 'exponent', or for one structure "
        "alone, counted from 0, a name such as 'range[1]'."
    )
