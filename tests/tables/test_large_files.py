"""Blocks and the fast path change nothing but the time and the memory."""

import tracemalloc
import warnings
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import geoteach as gt
from geoteach._numerics import limits
from geoteach._tables import body, reader, sifting

INTEGERS = st.integers(-2000, 2000).map(str)
DECIMALS = st.floats(-1e6, 1e6).map(repr) | st.floats(1, 999).map("{:.3f}".format)
WORDS = st.sampled_from(["A1", "clay", "Öst", '"a b"', '"a,b;c"', '"5"" core"', '"NA"', "NA"])
ODD_CELLS = st.sampled_from(
    [
        *(
            "",
            " ",
            '""',
            "NA",
            "nan",
            "-nan",
            "None",
            "inf",
            "True",
            "<0.05",
            "n.d.",
            "-",
            "--",
        ),
        *(
            "007",
            "7",
            "1E2",
            "100",
            "1.10",
            "1.1",
            "+3",
            "-0",
            "1.",
            ".5",
            "1D2",
            "1e999",
            "1e",
        ),
        *("1,234", "1.234", "1,5", "2.5", '"1,5"', "1 200", "−4", " 5 ", "\u00a05", "1_0", "٣"),
        *("-999", "1e21", "9" * 16, "9" * 19, "1" * 19, "1" * 25, "0" * 20 + "1", "2*3"),
        *("#3", "#", "# a", "4 # a", "#N/A", '5"', '"a', '"a"b', ' "a"', '"a\nb"', '" 6 "'),
        *("\t", "\x0b", "\x1c7", "\\", "'"),
    ]
)
ODD_LINES = st.sampled_from(["", "  ", "# note", "#note", " # 1 2", "-----", ",,,", ";;", "\t"])
OPTIONS = [{}, {}, {"missing": [-999, "n.d."]}, {"text": "b"}, {"decimal": ","}, {"header": 0}]


@st.composite
def files(draw):
    """The content of a file whose first rows are plain, and whose later ones may be odd."""
    sep = draw(st.sampled_from([",", ", ", ";", "\t", " ", "   "]))
    mark = "." if "," in sep else draw(st.sampled_from(".,"))
    decimals = DECIMALS.map(lambda cell: cell.replace(".", mark))
    assays = decimals | st.sampled_from(["<0.05", "-", "NA"])
    columns = draw(st.lists(st.sampled_from([INTEGERS, decimals, assays, WORDS]), max_size=3))
    columns.insert(draw(st.integers(0, len(columns))), decimals)
    rows = [list(row) for row in draw(st.lists(st.tuples(*columns), min_size=8, max_size=16))]
    later = st.integers(4, len(rows) - 1)
    for row, k, cell in draw(
        st.lists(st.tuples(later, st.integers(0, 4), ODD_CELLS), max_size=4)
    ):
        rows[row][k : k + 1] = [cell] if k <= len(columns) else []
    for row in draw(st.lists(later, max_size=1)):
        rows[row] = draw(st.sampled_from([rows[row], rows[row][:-1], [*rows[row], ""]]))
    lines = [sep.join(row) for row in rows]
    for row, line in draw(st.lists(st.tuples(later, ODD_LINES), max_size=2)):
        lines.insert(row, line)
    names = draw(st.sampled_from([["b", "x", "y", "z"], ["hole", "b", "site", "z"]]))
    names = names[: len(columns)]
    heads = [
        [sep.join(names)],
        ["Title", sep.join(f'"{name}"' for name in names)],
        ["# " + sep.join(names)],
        ["Title", str(len(names)), *names],
    ]
    head = draw(st.sampled_from(heads))
    end = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    if head is heads[-1] and draw(st.booleans()):
        lines[2:] = [line.replace(sep, end, 1) for line in lines[2:]]  # records over two lines
    return end.join(head + lines) + draw(st.sampled_from([end, ""]))


def outcome(path, options, *, block, plain):
    """The table or the refusal, and the warnings."""
    with (
        patch.multiple(body, BLOCK_BYTES=block, PLAIN_BYTES=plain),
        patch.multiple(reader, HEAD_BYTES=30, HEAD_ROWS=4),
        warnings.catch_warnings(record=True, action="always") as caught,
    ):
        try:
            result = gt.read_table(path, **options)
        except ValueError as error:
            result = str(error)
    return result, [str(warning.message) for warning in caught]


@settings(max_examples=100, deadline=None, derandomize=True)
@example('"b"\n' + "1.5\n" * 20 + "NA\n2.5\n", {"text": "b"}, 40)
@given(files(), st.sampled_from(OPTIONS), st.sampled_from([40, 150, 10_000]))
def test_pandas_in_blocks_gives_what_one_slow_pass_gives(
    tmp_path_factory, text, options, block
):
    path = tmp_path_factory.getbasetemp() / "blocks.txt"
    path.write_bytes(text.encode())
    slow, slow_warnings = outcome(path, options, block=10**6, plain=10**6)
    fast, fast_warnings = outcome(path, options, block=block, plain=1)
    assert fast_warnings == slow_warnings
    if isinstance(slow, str) or isinstance(fast, str):
        assert str(fast) == str(slow)
    else:
        pd.testing.assert_frame_equal(fast, slow, check_exact=True)
        assert fast.attrs == slow.attrs


ROWS = 12_000


@pytest.fixture(scope="module")
def table():
    rng = np.random.default_rng(0)
    return pd.DataFrame(
        {
            "id": np.arange(ROWS),
            "x": rng.uniform(0, 1000, ROWS),
            "grade": np.where(np.arange(ROWS) % 7, rng.lognormal(size=ROWS).round(3), np.nan),
            "rock": rng.choice(["clay", "sand, wet"], ROWS),
        }
    )


@pytest.fixture
def sifted(monkeypatch):
    """The lines that are split one by one, in small blocks."""
    lines = []

    def sift(rows, *args):
        found = sifting.sift(rows, *args)
        lines.extend(line for line, _ in found.rows)
        return found

    monkeypatch.setattr(body, "sift", sift)
    monkeypatch.setattr(body, "BLOCK_BYTES", 2**16)
    monkeypatch.setattr(body, "PLAIN_BYTES", 1)
    return lines


SAVED = {
    "csv": lambda t: t.to_csv(index=False),
    "windows": lambda t: t.to_csv(index=False, lineterminator="\r\n"),
    "all quoted": lambda t: t.to_csv(index=False, quoting=1),
    "european": lambda t: t.to_csv(index=False, sep=";", decimal=","),
    "utf-16": lambda t: t.to_csv(index=False, sep="\t").encode("utf-16"),
    "spaces": lambda t: t.to_csv(index=False, sep=" ", na_rep="NA"),
    "units": lambda t: (
        "Pit 3\nid,x,grade,rock\n,m,ppm,\n" + t.to_csv(index=False, header=False)
    ),
    "gslib": lambda t: (
        "Pit\n4\nid\nx\ngrade\nrock\n"
        + t.to_csv(index=False, header=False, sep=" ", na_rep="NA")
    ),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_clean_file_is_left_to_pandas_and_is_exact(read, table, sifted, form):
    pd.testing.assert_frame_equal(read(SAVED[form](table)), table, check_exact=True)
    assert not sifted


def test_an_odd_row_deep_in_a_file_is_found_by_its_line(heard, table, sifted):
    lines = table.to_csv(index=False).splitlines()
    lines[9000:9000] = ["# second campaign", "", "lost,lost,lost,lost"]
    found, said = heard("\n".join(lines))
    assert "line 9001" in said[0]
    assert "'lost' in line 9003" in said[1]
    assert found.attrs["unread"] == {name: {8999: "lost"} for name in ("id", "x", "grade")}
    assert np.array_equal(found["x"].dropna(), table["x"])
    assert not sifted


def test_detection_limits_all_through_a_file_are_kept(heard, table, sifted):
    low = table["grade"] < 0.3
    grades = table["grade"].astype(object).mask(low, "<0.3")
    found, (said,) = heard(table.assign(grade=grades).to_csv(index=False))
    assert f"text in {low.sum()} of its" in said
    assert found.attrs["unread"] == {"grade": dict.fromkeys(table.index[low], "<0.3")}
    assert found["grade"].equals(table["grade"].mask(low))


def test_a_record_or_a_cell_may_straddle_two_blocks(read, sifted):
    values = np.arange(30_000).reshape(-1, 3)
    wrapped = "t\n3\nx\ny\nz\n" + "".join(f"{x}\n{y}\n{z}\n" for x, y, z in values)
    assert np.array_equal(read(wrapped), values)
    assert not sifted
    noted = read("x,y,note\n" + "".join(f'{x},{y},"a\nb\nc"\n' for x, y, _ in values))
    assert np.array_equal(noted[["x", "y"]], values[:, :2])
    assert set(noted["note"]) == {"a\nb\nc"}


def test_memory_is_a_small_multiple_of_the_tables(tmp_path, sifted):
    values = np.random.default_rng(0).uniform(0, 900, (1000, 4))
    rows = pd.DataFrame(values).to_csv(index=False, header=False)
    (tmp_path / "t.csv").write_text("a,b,c,d\n" + 60 * rows)
    tracemalloc.start()
    try:
        size = gt.read_table(tmp_path / "t.csv").memory_usage().sum()
        assert tracemalloc.get_traced_memory()[1] < 3 * size
    finally:
        tracemalloc.stop()


def test_a_table_that_will_not_fit_is_refused_after_one_block(read, sifted, monkeypatch):
    monkeypatch.setattr(limits, "free_memory", lambda: 50e6)
    with (
        patch.object(body, "scan", wraps=body.scan) as scan,
        pytest.raises(ValueError, match=r"GB of memory.*in parts"),
    ):
        read("a,b,c,d\n" + "1,2,3,4\n" * 2_000_000)
    assert scan.call_count == 1


@pytest.mark.parametrize(
    ("cells", "message"), [(60_000, "limit is 50,000 columns"), (3_000_000, "line of over")]
)
def test_everything_in_one_line_is_refused(read, cells, message):
    with pytest.raises(ValueError, match=message):
        read("1," * cells)
