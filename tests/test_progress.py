"""A bar appears for long work only, and changes nothing about the work."""

import pytest

from geoteach._numerics import progress


@pytest.mark.parametrize(
    ("patience", "quiet", "shown"), [(0, "", True), (0, "1", False), (3600, "", False)]
)
def test_chunks_cover_the_range_with_or_without_a_bar(
    monkeypatch, capsys, patience, quiet, shown
):
    monkeypatch.setattr(progress, "_PATIENCE", patience)
    monkeypatch.setenv(progress.QUIET, quiet)
    parts = [(part.start, part.stop) for part in progress.chunks(10, 3, "kriging")]
    assert parts == [(0, 3), (3, 6), (6, 9), (9, 10)]
    bar = capsys.readouterr().err
    assert ("kriging" in bar and "1/4" in bar) if shown else not bar
