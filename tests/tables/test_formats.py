"""Grids are refused by name, and a workbook is read whatever it says of its size."""

import re
import zipfile

import openpyxl
import pytest

import geoteach as gt

ESRI = "NCOLS 2\nNROWS 2\nXLLCORNER 0\nYLLCORNER 0\nCELLSIZE 1\n1 2\n3 4\n"
GRIDS = [
    ("Surfer ASCII", "DSAA\r\n2 2\r\n0 10\r\n0 20\r\n1 4\r\n1 2\r\n3 4\r\n"),
    ("Surfer binary", b"DSBB\x02\0\x02\0" + bytes(64)),
    ("Surfer binary", b"DSRB\x04\0\0\0\x01\0\0\0GRID"),
    ("ESRI", ESRI),
    ("ESRI", ESRI.encode("utf-16")),
    ("GRASS", "north: 2\nsouth: 0\neast: 2\nwest: 0\nrows: 2\ncols: 2\n1 2\n3 4\n"),
    (
        "ZMAP",
        "! top\n@top HEADER, GRID, 4\n15, -99, , 4, 1\n2, 2, 0, 1, 0, 1\n0, 0, 0\n@\n1 2\n",
    ),
    ("IRAP", "-996 2 1.0 1.0\n0 1 0 1\n2 0 0 0\n0 0 0 0 0 0 0\n1 2 3 4\n"),
    ("GXF", "#TITLE\ntop\n#POINTS\n2\n#ROWS\n2\n#GRID\n1 2\n3 4\n"),
    ("VTK", "# vtk DataFile Version 3.0\ntop\nASCII\nDATASET STRUCTURED_POINTS\n"),
    ("VTK", '<?xml version="1.0"?>\n<VTKFile type="ImageData">\n'),
    ("netCDF", b"CDF\x01" + bytes(28)),
    ("netCDF", b"\x89HDF\r\n\x1a\n" + bytes(28)),
    ("GeoTIFF", b"II*\0\x08\0\0\0"),
]


@pytest.mark.parametrize(("name", "content"), GRIDS, ids=[name for name, _ in GRIDS])
def test_a_grid_is_refused_by_name(read, name, content):
    with pytest.raises(ValueError, match=f"{name}.*not a table"):
        read(content)


def test_a_table_may_begin_with_a_grids_words(read):
    assert read("CDF,z\n0.5,1\n")["CDF"][0] == 0.5
    assert read("ncols nrows\n2 3\n")["nrows"][0] == 3


@pytest.mark.parametrize("size", ["A1", "A1:B2", "A1:XFD1048576"])
def test_a_workbook_that_states_its_size_wrongly(tmp_path, size):
    rows = [["x", "y", "z"], ["m", "m", "ppm"], [1, 2, 0.5], [3, 4, 1.234], [5, 6, 7]]
    book = openpyxl.Workbook()
    book.active["A1"] = "The data are on the next sheet"
    data = book.create_sheet("data")
    for row in rows:
        data.append(row)
    data["XFD5000"].number_format = "0.00"
    book.save(tmp_path / "true.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "true.xlsx") as true,
        zipfile.ZipFile(tmp_path / "false.xlsx", "w") as false,
    ):
        for name in true.namelist():
            stated = f'<dimension ref="{size}"'.encode()
            false.writestr(name, re.sub(rb'<dimension ref="[^"]*"', stated, true.read(name)))
    table = gt.read_table(tmp_path / "false.xlsx")
    assert [list(table), *table.to_numpy().tolist()] == [rows[0], *rows[2:]]
