"""What `?` shows of each public name."""

import inspect
import re
from functools import cached_property

import pytest

import geoteach as gt


def public_names():
    for name in gt.__all__:
        thing = getattr(gt, name)
        if inspect.ismodule(thing):
            yield from ((f"{name}.{n}", getattr(thing, n)) for n in thing.__all__)
        else:
            yield name, thing


def documented(kind, name):
    """A property shows the text of the one that it replaces, if it has none."""
    versions = [vars(parent)[name] for parent in kind.__mro__ if name in vars(parent)]
    return next((version for version in versions if version.__doc__), versions[0])


def members(kind):
    """The public members of a class, and its call."""
    for name, member in inspect.getmembers(kind):
        if name == "__call__" or not name.startswith("_"):
            if isinstance(member, property):
                yield name, documented(kind, name).fget
            elif isinstance(member, cached_property):
                yield name, member.func
            elif inspect.isfunction(member) or inspect.ismethod(member):
                yield name, member


PUBLIC = dict(public_names())
CLASSES = {name: thing for name, thing in PUBLIC.items() if inspect.isclass(thing)}
CALLS = PUBLIC | {
    f"{name}.{member}": function
    for name, kind in CLASSES.items()
    for member, function in members(kind)
}


def described(thing):
    """The names that head an entry under Parameters, or under a result's Attributes."""
    names = set()
    sections = re.split(r"^(\w[\w ]*)\n-+$", inspect.getdoc(thing) or "", flags=re.M)
    for title, text in zip(sections[1::2], sections[2::2], strict=True):
        if title in ("Parameters", "Attributes"):
            for entry in re.findall(r"^(\S.*)\n +\S", text, re.M):
                names |= set(re.findall(r"\w+", entry))
    return names


@pytest.mark.parametrize("name", CALLS)
def test_the_signature_is_short_and_has_nothing_private(name):
    signature = inspect.signature(CALLS[name])
    assert len(str(signature)) < 500
    assert not re.search(r"(?<!\w)_\w|geoteach\.", str(signature))


@pytest.mark.parametrize("name", CALLS)
def test_every_parameter_is_described(name):
    assert inspect.getdoc(CALLS[name])
    parameters = set(inspect.signature(CALLS[name]).parameters) - {"self"}
    assert parameters - described(CALLS[name]) == set()


@pytest.mark.parametrize("name", CALLS)
def test_every_class_of_ours_in_a_signature_can_be_imported(name):
    thing = inspect.unwrap(CALLS[name])
    scope = vars(inspect.getmodule(thing))
    annotations = [inspect.signature(thing).return_annotation]
    annotations += [p.annotation for p in inspect.signature(thing).parameters.values()]
    for word in re.findall(r"\w+", " ".join(a for a in annotations if isinstance(a, str))):
        kind = scope.get(word)
        if inspect.isclass(kind) and kind.__module__.startswith("geoteach"):
            assert kind in CLASSES.values()
