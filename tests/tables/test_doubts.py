"""Codes for missing values, names that look like numbers, and how much is said of them."""

import numpy as np
import pytest

from geoteach._tables.codes import find_codes

GRADES = [0.21, 0.25, 0.3, 0.18, 0.22, 1.4]


@pytest.mark.parametrize(
    "code", [-9966699, -7777, -998, -9.999, -1234567, -1e10, 88888, 65535, 9.96921e36, -(2**31)]
)
def test_a_code_on_no_list(heard, code):
    content = "x,Au\n" + "".join(f"{x},{g}\n" for x, g in enumerate([*GRADES, code]))
    table, (said,) = heard(content)
    assert table["Au"].iloc[-1] == code
    listed = said.split("missing=[")[1].split("]")[0]
    table, said = heard(content, missing=float(listed))
    assert table["Au"].dropna().tolist() == GRADES
    assert not said


def test_several_codes_and_codes_among_the_values():
    assert sorted(find_codes(np.array([*GRADES, -999, -8888, 99999]))) == [-8888, -999, 99999]
    assert find_codes(np.array([*GRADES, -1, -1])) == [-1]
    depths = np.random.default_rng(0).uniform(-3000, -500, 500).round(1)
    assert find_codes(np.r_[depths, [-999] * 20]) == [-999]


def test_codes_known_by_their_place_alone():
    assert find_codes(np.array([*GRADES, -1234.5])) == [-1234.5]
    assert find_codes(np.array([*GRADES, -5, -5])) == [-5]
    assert find_codes(np.array([1200, 2500, 3000, 4000, 5000, -1234, -1234])) == [-1234]


@pytest.mark.parametrize("step", [100, 500, 1000, 10_000])
def test_a_local_grid_that_starts_below_zero_has_no_code(step):
    assert not find_codes(np.repeat(step * np.array([-1, 0, 1, 2, 5]), 5))


def test_honest_columns_raise_no_alarm():
    rng = np.random.default_rng(0)
    for size in [6, 30, 1000] * 40:
        assert not find_codes(rng.lognormal(0, 2.5, size).round(3))
        assert not find_codes(rng.normal(-400, 150, size).round())
        assert not find_codes(rng.normal(5, 30, size).round(1))
    assert not find_codes(np.arange(-2000, 0))
    assert not find_codes(np.arange(-999, -900))
    assert not find_codes(np.tile([-1, 0.5, 2, 3.5, 5], 5))
    assert not find_codes(np.array([12, 40, 85, 310, 10_000, 10_000]))  # an upper limit


@pytest.mark.parametrize(
    ("column", "names"),
    [
        ("hole", ["1E2", "2E5"]),
        ("BHID", ["007", "008"]),
        ("Hole ID", ["1.10", "1.1"]),
        ("site", ["07", "7"]),
        ("Loch", ["1E2", "10E1"]),
        ("Loch", ["12345678901234567890", "12345678901234567891"]),
    ],
)
def test_names_that_look_like_numbers(heard, column, names):
    content = f"{column},x\n{names[0]},1\n{names[1]},2\n"
    (said,) = heard(content)[1]
    assert f"text=[{column!r}]" in said
    table, said = heard(content, text=column)
    assert table[column].tolist() == names
    assert not said


@pytest.mark.parametrize("between", [2, 3000], ids=["split by us", "left to pandas"])
@pytest.mark.parametrize(
    "names",
    [
        ("007", "7"),
        ("007.1", "7.1"),
        ("1E2", "100"),
        ("12D3", "12000"),
        ("12D3", "12E3"),
        ("001E3", "010E2"),
        ("0E1", "0E2"),
        ("123456789012345678", "123456789012345679"),
        ("9007199254740993", "9007199254740992"),
    ],
    ids=str,
)
def test_two_names_never_become_one_in_silence(heard, names, between):
    cells = [names[0], *range(200_000, 200_000 + between), "", names[1]]
    (said,) = heard("Loch,x\n" + "".join(f"{cell},1\n" for cell in cells))[1]
    assert "text=['Loch']" in said


def test_padding_that_merges_nothing_is_quiet(read):
    table = read("site,dip,Au\n007,05.5,1.10\n008,12.5,1.1\n007,05.5,1.1e0\n")
    assert table.to_numpy().tolist() == [[7, 5.5, 1.1], [8, 12.5, 1.1], [7, 5.5, 1.1]]


def test_names_and_numbers_that_need_no_warning(read):
    assert read("hole,x\n101,1\n102,2\n102A,3\n")["hole"].tolist() == ["101", "102", "102A"]
    assert read("id,x\n1234567890123456789,1\n")["id"][0] == 1234567890123456789
    assert read("month,Au\n01,1.10\n12,1.1\n")["Au"].tolist() == [1.1, 1.1]


@pytest.mark.parametrize(
    "odd", [["lost"] * 50, ["-999"] * 50, ['"1,234"'] * 50, ["Total", "12"]], ids=range(4)
)
def test_one_odd_row_gives_one_warning(heard, odd):
    rows = [[f"v{k}" for k in range(50)], *([f"{i}.5"] * 50 for i in range(6)), odd]
    (said,) = heard("\n".join(map(",".join, rows)))[1]
    assert "line 8" in said
    assert len(said) < 700


@pytest.mark.parametrize("options", [{"header": "x"}, {"header": -1}, {"sep": 9}], ids=str)
def test_a_bad_option_is_named(read, options):
    with pytest.raises(ValueError, match=f"`{next(iter(options))}`"):
        read("x,y\n1,2\n", **options)


def test_a_row_of_totals_is_pointed_out(read):
    with pytest.warns(UserWarning, match="'Total' in line 5.*summary"):
        read("hole,m\nA,1\nB,2\nC,4\nTotal,7\n")
