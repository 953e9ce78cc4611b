"""Ways to read a file's content."""

import warnings

import pytest

import geoteach as gt


@pytest.fixture
def read(tmp_path):
    """Given a file's content, it returns the table. Any warning fails the test."""

    def read(content, **options):
        path = tmp_path / "data.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return gt.read_table(path, **options)

    return read


@pytest.fixture
def heard(read):
    """The same, but it returns the table and the warnings."""

    def heard(content, **options):
        with warnings.catch_warnings(record=True, action="always") as caught:
            table = read(content, **options)
        return table, [str(warning.message) for warning in caught]

    return heard
