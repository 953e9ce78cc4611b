"""The names land on the right columns, however they were written."""

import io
import re

import numpy as np
import pytest

VALUES = [[1.5, 2, 0.25], [3.5, 4, 0.5], [5.5, 7, 0.75]]
SPACED = "1.5 2 0.25\n3.5 4 0.5\n5.5 7 0.75\n"
CSV = SPACED.replace(" ", ",")
XYZ = ["x", "y", "z"]


def holds(table, names):
    return list(table) == names and table.to_numpy().tolist() == VALUES


@pytest.mark.parametrize(
    "content",
    [
        '"x" "rock"\n"1" 1.5 "red clay"\n"2" NA NA\n"5" 3 "sand"\n',
        '"x"\t"rock"\n"1"\t1.5\t"red clay"\n"2"\tNA\tNA\n"5"\t3\t"sand"\n',
        '"","x","rock"\n"1",1.5,"red clay"\n"2",NA,NA\n"5",3,"sand"\n',
        '"";"x";"rock"\n"1";1,5;"red clay"\n"2";NA;NA\n"5";3;"sand"\n',
    ],
)
def test_r_tables(read, content):
    assert read(content).fillna({"x": -1, "rock": "?"}).to_dict("list") == {
        "column1": [1, 2, 5],
        "x": [1.5, -1, 3],
        "rock": ["red clay", "?", "sand"],
    }


def test_r_with_one_column_or_with_a_real_na(read):
    assert read('"x"\n"1" 10\n"2" 20\n')["x"].tolist() == [10, 20]
    assert read('"x","land"\n1,"NA"\n2,"ZA"\n')["land"].tolist() == ["NA", "ZA"]


def test_row_names_without_quotes_are_a_guess(read):
    with pytest.warns(UserWarning, match="one name fewer"):
        assert read("x y\n1 10 40\n2 20 50\n")["x"].tolist() == [10, 20]


@pytest.mark.parametrize(
    ("content", "units"),
    [
        ("x,y,z\nm,m,g/t\n" + CSV, {"x": "m", "y": "m", "z": "g/t"}),
        ("x y z\nft ft %\n" + SPACED, {"x": "ft", "y": "ft", "z": "%"}),
        ("x,y,z\n,,ppm\n" + CSV, {"z": "ppm"}),
        ("Pit 3\nx,y,z\n[rods],[rods],-\n" + CSV, {"x": "[rods]", "y": "[rods]"}),
        ("Position,,Assay\nx,y,z\nm,m,t/m³\n" + CSV, {"x": "m", "y": "m", "z": "t/m³"}),
        ("Position,,Assay\nx,y,z\n" + CSV, None),
    ],
)
def test_units_and_groups(read, content, units):
    table = read(content)
    assert holds(table, XYZ)
    assert table.attrs.get("units") == units


def test_units_below_a_given_header_and_names_that_look_like_units(read):
    assert holds(read("x,y,z\nm,m,ppm\n" + CSV, header=1), XYZ)
    assert holds(read("Pit 3, north\ns,m,t\n" + CSV), ["s", "m", "t"])


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("Position,,Au\neast,north,ppm\n", ["east", "north", "Au"]),
        ("Position,,Au\nx,y,\n", ["x", "y", "Au"]),
        ("Au,,Cu\nmean,sd,mean\n", ["Au mean", "sd", "Cu mean"]),
    ],
)
def test_names_in_two_rows(read, header, names):
    with pytest.warns(UserWarning, match="put together from lines 1 and 2"):
        assert holds(read(header + CSV), names)


@pytest.mark.parametrize("delimiter", [" ", ",", "\t", ";"])
@pytest.mark.parametrize("comments", ["# ", "#"])
@pytest.mark.parametrize(
    "header",
    [
        "x y z",
        "x,y,z",
        "x, y, z",
        "x\ty\tz",
        "made by Ana\nn = 3\nx y z\nm m m",
        "columns: x y z",
    ],
)
def test_savetxt(read, header, comments, delimiter):
    text = io.StringIO()
    np.savetxt(
        text, VALUES, delimiter=delimiter, header=header, footer="end", comments=comments
    )
    assert holds(read(text.getvalue()), XYZ)


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("#,x,y\n" + CSV, ["#", "x", "y"]),
        ("# x y\n" + SPACED, ["#", "x", "y"]),
        ("# of samples,x,y\n" + CSV, ["# of samples", "x", "y"]),
        ("x,# of samples,y\n" + CSV, ["x", "# of samples", "y"]),
        ("# x (m) y (m) Au (g/t)\n" + SPACED, ["x (m)", "y (m)", "Au (g/t)"]),
        ("# p q r\na b c\n" + SPACED, ["a", "b", "c"]),
        ("# 1 2 3\n" * 500 + "x,y,z\n" + CSV, XYZ),
        ("x y z\n" + SPACED.replace("\n", " # wet\n"), XYZ),
        ("x,y,z\n" + CSV.replace("\n", " # wet, cold\n", 1), XYZ),
    ],
    ids=range(9),
)
def test_signs_in_names_and_notes(read, content, names):
    assert holds(read(content), names)


def test_a_sentence_is_no_header_and_a_numbered_sample_no_comment(read):
    with pytest.warns(UserWarning, match="No row of names"):
        assert read("# Sampled by Ana\n" + SPACED).to_numpy().tolist() == VALUES
    assert read("id,x\n#1,2\n#2,3\n")["id"].tolist() == ["#1", "#2"]


@pytest.mark.parametrize("count", ["3 # variables", "3, 10, 10", " 3 nvar", "3 4 4 1 0.5 0.5"])
@pytest.mark.parametrize(
    "records",
    [
        SPACED,
        CSV,
        "1.5 2\n0.25\n3.5\n4\n0.5\n\n5.5 7 0.75 ! last\n",
        "1.5, 2,\n2.5D-1\n3.5 ,4 0.5\n1*5.5 7 .75d0\n",
    ],
)
def test_gslib(read, count, records):
    table = read(f"Pit, 1992\n{count}\nx\ny\nAu g/t\n{records}")
    assert holds(table, ["x", "y", "Au g/t"])


def test_gslib_with_a_value_too_many_or_too_few(read):
    with pytest.warns(UserWarning, match="more than the 3 values.*line 6"):
        assert holds(read("t\n3\nx\ny\nz\n" + SPACED.replace("\n", " 9\n")), XYZ)
    with pytest.raises(ValueError, match="Line 6 begins a record of 2"):
        read("t\n3\nx\ny\nz\n1 2\n" + SPACED)


@pytest.mark.parametrize("body", ["x y z\n" + SPACED, "x,y,z\n" + CSV])
def test_a_date_in_line_two_is_no_gslib_count(read, body):
    assert holds(read("North pit\n1 March\n" + body), XYZ)


TABS = SPACED.replace(" ", "\t")


@pytest.mark.parametrize(
    ("content", "names"),
    [
        # Names that look like units, below a title.
        ("North pit Acme\n\ns m t\n" + SPACED, ["s", "m", "t"]),
        ("# North pit assays\nm ppm %\n" + SPACED, ["m", "ppm", "%"]),
        ("# North pit assays\n\n[a],[b],[c]\n" + CSV, ["[a]", "[b]", "[c]"]),
        ("# pit 3\n# hole ft ppm\n" + SPACED, ["hole", "ft", "ppm"]),
        # Units that could be names, below the names.
        ("depth,Au,Cu\nm,g/t,%\n" + CSV, ["depth", "Au", "Cu"]),
        ("Tiefe,Gold,Kupfer\nm,g/t,%\n" + CSV, ["Tiefe", "Gold", "Kupfer"]),
        ("# depth,Au,Cu\nm,g/t,%\n" + CSV, ["depth", "Au", "Cu"]),
        # A title with a word for each column.
        ("North pit assays\n# Cu Pb Zn\n" + SPACED, ["Cu", "Pb", "Zn"]),
        ("North pit 2020\n# x y z\n" + SPACED, XYZ),
        ("North pit\t2020\ns\tm\tt\n" + TABS, ["s", "m", "t"]),
        ("x y z\n" + TABS, XYZ),
        ("Cu Pb Zn\n# checked last week\n" + SPACED, ["Cu", "Pb", "Zn"]),
        # Numbers as names, in a comment or above units.
        ("# 2019 2020 2021\n" + SPACED, ["2019", "2020", "2021"]),
        ("# hole 2019 2020\n" + SPACED, ["hole", "2019", "2020"]),
        ("#x,1,2\n" + CSV, ["x", "1", "2"]),
        ("x,2019,2020\nm,ppm,ppm\n" + CSV, ["x", "2019", "2020"]),
    ],
    ids=range(16),
)
def test_names_are_told_from_titles_and_units(read, content, names):
    assert holds(read(content), names)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("# pit,Acme,final\nm,ppm,%\n" + CSV, "Line 2 was taken.*`header=1`"),
        ("Tiefe,Gold,Kupfer\n\nm,g/t,%\n" + CSV, "Line 3 was taken.*`header=1`"),
        ("x,y,z\n\nrods,perches,dwt\n" + CSV, "Line 3 was taken.*`header=1`"),
        ("North pit,Acme,final\n\n2019,2020,2021\n" + CSV, "Line 1 was taken.*`header=3`"),
        ("# North pit assays\n" + SPACED, "title.*`header=0`"),
        ("# easting northing grade\n# Cu Pb Zn\n" + SPACED, "Several comments"),
        ("x,,z\nm,m,g/t\n" + CSV, "a unit with no name"),
        ("# easting northing grade\n\nm ppm %\n" + SPACED, "Line 3 was taken.*`header=1`"),
        ("Units,m\nppm\n1.5\n2.5\n3.5\n", "Line 2 was taken"),
        ("North pit,Acme,final,v2\n\n[a],[b],[c]\n" + CSV, "Line 3 was taken"),
    ],
    ids=range(10),
)
def test_a_doubtful_header_gets_one_warning(heard, content, message):
    (said,) = heard(content)[1]
    assert re.search(message, said)


def test_a_title_that_touches_names_like_units_is_not_taken_for_the_names(read):
    content = "North pit,Acme,final\nhole,ft,ppm\n" + CSV
    with pytest.raises(ValueError, match="Lines 1 and 2 could both"):
        read(content)
    assert holds(read(content, header=2), ["hole", "ft", "ppm"])


def test_a_header_with_a_sign_may_be_longer_than_the_rows(read):
    with pytest.warns(UserWarning, match="end early"):
        assert list(read("#,x,y,note\n" + CSV)) == ["#", "x", "y", "note"]


def test_quoted_rows_below_a_count_are_no_gslib_names(read):
    table = read('North pit\n3\n"x","y"\n' + '"1.5","2"\n' * 4)
    assert table.to_dict("list") == {"x": [1.5] * 4, "y": [2] * 4}


@pytest.mark.parametrize("delimiter", [" ", ",", "\t", ";"])
@pytest.mark.parametrize("comments", ["% ", "%", "%% ", "! ", "!", "// ", "//"])
@pytest.mark.parametrize("header", ["x y z", "x,y,z", "made by Ana\nn = 3\nx y z\nm m m"])
def test_other_signs_of_comments(read, header, comments, delimiter):
    text = io.StringIO()
    np.savetxt(text, VALUES, delimiter=delimiter, header=header, comments=comments)
    assert holds(read(text.getvalue() + comments.strip() + " end\n"), XYZ)


ALIGNED = "".join(f"{x:>6}{y:>6}{z:>6}\n" for x, y, z in VALUES)


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("%    x     y     z\n" + ALIGNED, XYZ),
        ("% Cu Pb Zn\n" + SPACED, ["Cu", "Pb", "Zn"]),
        ("North pit\n% x y z\n" + SPACED, XYZ),
        ("% North pit\nx y z\n" + SPACED, XYZ),
        ("% 3 3\nx y z\n" + SPACED, XYZ),
        ("% x y\n" + SPACED, ["%", "x", "y"]),
        ("%,x,y\n" + CSV, ["%", "x", "y"]),
        ("%\tx\ty\n" + TABS, ["%", "x", "y"]),
        ("!,x,y\n" + CSV, ["!", "x", "y"]),
        ("% Cu,x,y\n" + CSV, ["% Cu", "x", "y"]),
        ("% S,x,y\n" + CSV, ["% S", "x", "y"]),
        ("% grade,x,y\n" + CSV, ["% grade", "x", "y"]),
        ("% sand,x,y\n" + CSV, ["% sand", "x", "y"]),
        ("% by Ana\n% Cu,x,y\n" + CSV, ["% Cu", "x", "y"]),
        ("%Cu x y\n" + SPACED, ["%Cu", "x", "y"]),
        ("  % Cu     x     y\n" + ALIGNED, ["% Cu", "x", "y"]),
        ("  % Cu  % Pb  % Zn\n" + ALIGNED, ["% Cu", "% Pb", "% Zn"]),
        ("Cu x y\n% m m\n" + SPACED, ["Cu", "x", "y"]),
    ],
    ids=range(18),
)
def test_a_percent_sign_may_begin_a_comment_or_a_name(read, content, names):
    assert holds(read(content), names)


@pytest.mark.parametrize(("header", "name"), [("% Cu", "% Cu"), ("%", "%"), ("% z", "z")])
def test_the_name_of_a_lone_column(read, header, name):
    assert read(f"{header}\n1.5\n2.5\n3.5\n").to_dict("list") == {name: [1.5, 2.5, 3.5]}


@pytest.mark.parametrize("cell", ["%", "!", "//disk/a"])
@pytest.mark.parametrize("sep", [",", " "])
def test_a_sign_may_begin_a_row_of_data(read, cell, sep):
    table = read(f"unit x rock\n{cell} 2 clay\n{cell} 4 sand\n".replace(" ", sep))
    assert table["unit"].tolist() == [cell, cell]
