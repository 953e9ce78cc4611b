"""Recognize files that hold no table, so that the refusal can say what they are."""

from __future__ import annotations

import re

_NUMBER = rb"[-+.\deE]+"
_GRIDS = {
    "a Surfer ASCII grid": rb"\A\s*DSAA\s+\d+\s+\d+",
    "a Surfer binary grid": rb"\ADS[BR]B.{0,60}\0",
    "an ESRI ASCII grid": (
        rb"(?i)\A\s*(?:(?:ncols|nrows|[xy]llc(?:orner|enter)|cellsize)\s+[-+.,\de]+\s+){3}"
    ),
    "a GRASS ASCII grid": rb"(?i)\A\s*(?:(?:proj|zone|north|south|east|west):\s*\S+\s+){4}",
    "a ZMAP grid": rb"(?im)^@[^\n,]*,\s*GRID\s*,",
    "a CPS-3 grid": rb"(?m)^FSASCI\s",
    "an IRAP grid": rb"\A\s*-996\s+\d+\s+(?:%b\s+){10}0(?: +0){6}\s" % _NUMBER,
    "a Geosoft GXF grid": rb"(?m)^#(?:POINTS|ROWS)\s+\d+\s+#[A-Z]",
    "an Eclipse grid": rb"(?m)^(?:SPECGRID|DIMENS)\b[^\n]*\n\s*\d+\s+\d+\s+\d+",
    "a GOCAD grid or surface": rb"\AGOCAD (?:Voxet|SGrid|TSurf|GSurf)",
    "the header of an ER Mapper grid": rb"\A\s*DatasetHeader Begin",
    "the header of an ENVI grid": rb"\AENVI\s.*\bsamples\s*=",
    "an NRRD grid": rb"\ANRRD000\d",
    "a VTK grid or mesh": rb"(?i)\A\s*(?:# vtk DataFile|(?:<\?xml[^>]*>\s*)?<VTKFile)",
    "a netCDF grid": rb"\ACDF[\x01\x02\x05]|\Anetcdf \S+ \{",
    "a netCDF-4 or HDF5 grid": rb"\A\x89HDF\r\n",
    "an HDF4 grid": rb"\A\x0e\x03\x13\x01",
    "a GeoTIFF grid or TIFF image": rb"\A(?:II[*+]\0|MM\0[*+])",
    "an ERDAS Imagine grid": rb"\AEHFA_HEADER_TAG",
    "a GRIB grid": rb"\AGRIB...[\x01\x02]",
}
_AS_CSV = "Save the table as CSV."
_OTHERS = {
    rb"\xd0\xcf\x11\xe0": "an old .xls workbook, or has a password. Save it as .xlsx or CSV.",
    rb"\x93NUMPY": "a NumPy array. Read it with numpy.load.",
    rb"PAR1\x15": "a Parquet file. Read it with pandas.read_parquet.",
    rb"\0\0\x27\x0a": f"a shapefile. {_AS_CSV}",
    rb"SQLite format 3\0": f"a GeoPackage or another SQLite database. {_AS_CSV}",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf": "a compressed file. Unpack it first.",
}


def refuse_grid(start: bytes) -> None:
    """Refuse a file that begins as a grid does. Its rows would pass for a table's."""
    for name, pattern in _GRIDS.items():
        if re.search(pattern, start.removeprefix(b"\xef\xbb\xbf"), re.DOTALL):
            raise ValueError(
                f"This is {name}, and not a table. Export it with a row for each node (as "
                "XYZ or CSV), or load its values with a library for that format and give "
                "them to gt.Raster."
            )


def refuse_binary(start: bytes) -> None:
    """Refuse the other formats in which data often come."""
    for pattern, what in _OTHERS.items():
        if re.match(pattern, start):
            raise ValueError(f"This is {what}")
