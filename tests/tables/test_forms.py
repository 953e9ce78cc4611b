"""One table, saved in all the ways that people save it."""

import warnings

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import geoteach as gt
from geoteach._tables import reader

ROWS = [
    ["hole", "x", "y", "grade"],
    ["A1", "1200", "-3.5", "0.25"],
    ["A2", "1250", "14", "1.125"],
    ["B1", "1300", "2.75", "12.5"],
]
CLEAN = pd.DataFrame(
    {
        "hole": ["A1", "A2", "B1"],
        "x": [1200, 1250, 1300],
        "y": [-3.5, 14, 2.75],
        "grade": [0.25, 1.125, 12.5],
    }
)


def text(sep=",", end="\n", cell=str):
    return "".join(sep.join(map(cell, row)) + end for row in ROWS)


FORMS = {
    "csv": text(),
    "tsv": text("\t"),
    "bars": text("|"),
    "spaces": text(" "),
    "aligned": text("", cell="{:>9}".format),
    "byte-order mark": text().encode("utf-8-sig"),
    "utf-16": text("\t", "\r\n").encode("utf-16"),
    "utf-16 unmarked": text().encode("utf-16-be"),
    "semicolons": text(";").replace(".", ","),
    "tabs and commas": text("\t").replace(".", ","),
    "spaces and commas": text("  ").replace(".", ","),
    "quoted commas": text(cell=lambda c: '"' + c.replace(".", ",") + '"'),
    "excel's hint": "sep=;\n" + text(";"),
    "title": "Campaign of 2020\n" + text(),
    "title with a comma": "North pit, 2020\n\n" + text(),
    "padded title": "North pit;;;\n;;;\n" + text(";"),
    "title over spaces": "The north pit\n\n" + text("  "),
    "notes": "Year,2020\nDriller,Acme\n" + text(),
    "comments": "# made by, for, and with, care\n" + text(),
    "empty rows": "\n\n" + text(end="\n,,,\n\n"),
    "empty columns": "".join("," + line + ",,\n" for line in text(",,").splitlines()),
    "windows": text(end="\r\n"),
    "old mac": text(end="\r"),
    "no last ending": text().strip(),
    "stray spaces": text(" , ", " \n"),
    "no-break spaces": text(",\u00a0"),
    "true minus": text().replace("-", "−"),
    "thousands by spaces": text(";").replace("1200", "1 200"),
    "fortran": text().replace("12.5", "1.25D+01"),
    "rule": text("  ").replace("\n", "\n---- ---- --- ---\n", 1),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_the_same(read, form):
    pd.testing.assert_frame_equal(read(FORMS[form]), CLEAN)


@pytest.mark.parametrize("count", ["3", "3 10 10 1"])
@pytest.mark.parametrize("title", ["Clustered data, 1992", ""])
def test_geoeas(read, count, title):
    table = read(f"{title}\n{count}\nx\ny\nAu g/t\n  1.5 2 0.125\n 3 4 .5\n")
    assert table.to_dict("list") == {"x": [1.5, 3], "y": [2, 4], "Au g/t": [0.125, 0.5]}


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Höhe µg"),
        ("cp1251", "Содержание меди в руде"),
        ("cp1250", "Zawartość złota"),
    ],
)
def test_code_pages(read, encoding, name):
    content = text().replace("grade", name).encode(encoding)
    with pytest.warns(UserWarning, match="`encoding`"):
        assert read(content).to_numpy().tolist() == CLEAN.to_numpy().tolist()
    assert read(content, encoding=encoding).columns[-1] == name
    if encoding != "cp1250":  # two Polish words are too few to tell
        with pytest.warns(UserWarning):
            assert read(content).columns[-1] == name


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [
        ["North pit"],
        [],
        [None, *CLEAN.columns],
        *([None, *r] for r in CLEAN.to_numpy()),
    ]:
        book.active.append(row)
    book.active["E4"] = "0,25"  # a number that was typed as text
    book.create_sheet("empty")
    book.save(path := tmp_path / "holes.xlsx")
    pd.testing.assert_frame_equal(gt.read_table(path), CLEAN)
    for row in (["z"], [1.5]):
        book["empty"].append(row)
    book.save(path)
    with pytest.warns(UserWarning, match="`sheet`"):
        gt.read_table(path)
    assert gt.read_table(path, sheet="empty")["z"].tolist() == [1.5]


@given(
    st.lists(st.lists(st.floats(-90, 90), min_size=3, max_size=3), min_size=1, max_size=6),
    st.sampled_from([(",", "."), (";", ","), ("\t", "."), ("\t", ",")]),
)
def test_numbers_come_back_to_the_last_bit(tmp_path_factory, rows, marks):
    table, path = (
        pd.DataFrame([*rows, [0.5] * 3], columns=list("xyz")),
        tmp_path_factory.mktemp("t") / "t.csv",
    )
    table.to_csv(path, sep=marks[0], decimal=marks[1], index=False)
    assert np.array_equal(gt.read_table(path, missing=[]), table)


@pytest.mark.parametrize(
    "name", ["jura", "jura_grid", "meuse", "walker_lake", "coal_ash", "swiss_rainfall"]
)
def test_the_courses_data_survive_a_european_spreadsheet(tmp_path, name):
    table = getattr(gt.datasets, name)()
    table.to_csv(tmp_path / "t.csv", sep=";", decimal=",", index=False, encoding="utf-8-sig")
    pd.testing.assert_frame_equal(gt.read_table(tmp_path / "t.csv"), table)


def test_a_quoted_cell_may_run_over_lines(read):
    assert read('x,y,note\n1,2,"wet,\nbroken"\n3,4,dry\n')["note"][0] == "wet,\nbroken"


def test_one_column(read):
    assert read("grade\n1,5\n2,25\n")["grade"].tolist() == [1.5, 2.25]
    assert read("grade\n1\n2\n3\n4\n")["grade"].tolist() == [1, 2, 3, 4]


def test_years_as_names_and_no_names(read):
    assert list(read("x,y,2019,2020,2021\n1,2,3,4,5\n6,7,8,9,10\n")) == [
        "x",
        "y",
        "2019",
        "2020",
        "2021",
    ]
    with pytest.warns(UserWarning, match="No row of names"):
        assert read("1,,\n4,5,6\n7,8,<9\n1,1,1\n", text="column3").shape == (4, 3)


def test_aligned_text_with_gaps_is_cut_by_position(read):
    table = read("   x     y   Au ppm\n  10           0.55\n  20   3.5\n  30   4.5     0.75\n")
    assert table.fillna(-1).to_dict("list") == {
        "x": [10, 20, 30],
        "y": [-1, 3.5, 4.5],
        "Au ppm": [0.55, -1, 0.75],
    }


def test_an_ambiguous_comma_is_settled_by_an_argument_or_by_the_rest(read):
    for content in ("x;z\n1;1,234\n2;5,678\n", 'x,z\n1,"1,234"\n', "x;z\n1;1.234\n"):
        with pytest.raises(ValueError, match=r"'z'.*line 2.*`decimal="):
            read(content)
    assert read("x;z\n1;1,234\n", decimal=",")["z"][0] == 1.234
    assert read("x;z\n1;1,234\n", decimal=".")["z"][0] == 1234
    assert read("x;z\n1,5;1,234\n")["z"][0] == 1.234
    with pytest.warns(UserWarning, match="decimals or thousands"):
        assert read("x;z\n1,5;181.072\n")["z"][0] == 181072


def test_text_among_numbers_is_reported_and_kept(read):
    content = "x,Cd\n1,<0.05\n2,n.d.\n3,0.4\n4,NA\n5,n.d.\n"
    with pytest.warns(
        UserWarning, match=r"'Cd' has text in 3 of its 5 rows.*'<0.05' in line 2"
    ):
        table = read(content)
    assert table["Cd"].fillna(-1).tolist() == [-1, -1, 0.4, -1, -1]
    assert table.attrs["unread"] == {"Cd": {0: "<0.05", 1: "n.d.", 4: "n.d."}}
    assert read(content, missing=["<0.05", "n.d."])["Cd"].count() == 1
    assert read(content, text="Cd")["Cd"][0] == "<0.05"


@pytest.mark.parametrize("code", ["-999", "-999.0", "-99", "9999", "1e21", "-1.0E+30"])
def test_codes_for_missing_values_are_reported(read, code):
    content = f"x,Cd\n1,0.5\n2,{code}\n3,4\n"
    with pytest.warns(UserWarning, match=r"'Cd'.*code.*line 3.*`missing="):
        assert read(content)["Cd"][1] == float(code)
    assert read(content, missing=float(code))["Cd"].isna().tolist() == [False, True, False]


def test_an_ordinary_99_is_no_code(read):
    with warnings.catch_warnings(action="error"):
        assert read("x,z\n-99,99\n-120,50\n40,70\n").shape == (3, 2)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x,y,z\n1,2,3\n4,5\n6,7,8\n", "line 3"),
        ("x,x\n1,2\n", "Two columns"),
        ("x,y\n1,2\n# lost core\n3,4\n", "comment"),
    ],
)
def test_oddities_get_a_warning(read, content, message):
    with pytest.warns(UserWarning, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no table"),
        ("x,y\n", "no rows"),
        ("x,y\n1,2\n3,4,5\n6,7\n8,9\n", "Line 3 has 3 cells"),
        ("x,y\n1,5,2,5\n3,5,4,5\n", "Line 2 has 4 cells"),
        ("x y z\n1 2 3\n40 50\n6 7 8\n", "Line 3 does not have 3"),
        ("x,y,Cd\na,b,c\n1,2,3\n", "`header=1`"),
        ("x;y\n1;2,5\n2;3.5\n", "mixes decimal"),
        ('x,y,n\n1,2,"open\n3,4,b\n5,6,c\n', "quotation"),
        ('x,y,n\n1,2,"open\n3,4,shut"\n5,6,c\n', "quotation"),
        ("t\n2\nx\ny\n1 2\n3\n", "Line 6"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a text file"),
        (b"\xd0\xcf\x11\xe0", r"\.xls"),
        (b"PK\x03\x04 cut short", "not a sound"),
    ],
)
def test_bad_files(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_a_missing_file_and_a_huge_one(tmp_path):
    with pytest.raises(ValueError, match="no file"):
        gt.read_table(tmp_path / "big.csv")
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(reader.MOST_BYTES + 1)
    with pytest.raises(ValueError, match="limit is 250 MB"):
        gt.read_table(tmp_path / "big.csv")


def test_a_table_with_no_header_may_widen_far_down(read):
    with pytest.warns(UserWarning, match="end early"):
        table = read("1,2\n" * 900 + "1,2,3\n" + "1,2,3,4\n", header=0)
    assert table.shape == (902, 4)
    assert table.sum().tolist() == [902, 1804, 6, 4]
