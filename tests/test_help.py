"""What `?` shows of each public name."""

import inspect
import re
from functools import cached_property
from pathlib import Path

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


def classes_named(thing):
    """Our own classes, among the annotations of a call."""
    thing = inspect.unwrap(thing)
    signature = inspect.signature(thing)
    annotations = [p.annotation for p in signature.parameters.values()]
    text = " ".join(
        a for a in [*annotations, signature.return_annotation] if isinstance(a, str)
    )
    scope = vars(inspect.getmodule(thing))
    named = [scope.get(word) for word in re.findall(r"\w+", text)]
    return {x for x in named if inspect.isclass(x) and x.__module__.startswith("geoteach")}


def test_signatures_are_short_and_have_nothing_private():
    shown = {name: str(inspect.signature(call)) for name, call in CALLS.items()}
    assert [name for name, text in shown.items() if len(text) >= 500] == []
    private = re.compile(r"(?<!\w)_\w|geoteach\.")
    assert [name for name, text in shown.items() if private.search(text)] == []


def test_every_call_and_parameter_is_described():
    assert [name for name, call in CALLS.items() if not inspect.getdoc(call)] == []
    assert not [
        (name, parameter)
        for name, call in CALLS.items()
        for parameter in inspect.signature(call).parameters
        if parameter not in {"self", *described(call)}
    ]


def test_every_class_of_ours_in_a_signature_can_be_imported():
    named = set().union(*map(classes_named, CALLS.values()))
    assert gt.kriging.Kriging in named
    assert named - set(CLASSES.values()) == set()


@pytest.mark.parametrize(
    "name", ["krige", "cokrige", "cross_validate", "variogram", "fit", "simulate"]
)
def test_a_main_call_names_its_chapter_and_a_module_that_exists(name):
    text = inspect.getdoc(PUBLIC[name])
    assert re.search(r"[Cc]hapters? \d+", text)
    files = re.findall(r"\w+\.py\b", text)
    folder = Path(inspect.getfile(PUBLIC[name])).parent
    assert files
    assert all((folder / file).exists() for file in files)


def test_what_is_returned_has_its_type_above_its_description():
    """Otherwise the book's reference makes a list of the description's lines."""
    for name, call in CALLS.items():
        _, heading, rest = inspect.getdoc(call).partition("Returns\n-------\n")
        assert not heading or re.match(r"\S.*\n +\S", rest), name
