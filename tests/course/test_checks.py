import math
import re
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from geoteach import check


def square(x):
    return x**2


def blank(x):
    raise NotImplementedError


@given(st.floats(1e-12, 1e12))
def test_right_and_wrong_in_any_unit(x):
    assert check(x * (1 + 1e-7), x)
    assert not check(x * 1.001, x)
    assert not check(0, x)


def test_a_tiny_value_is_not_excused_by_a_large_one():
    assert not check(lambda x: x if x > 1 else 0, [1e-12, 1e3], at=[1e-12, 1e3])
    assert check(lambda x: x + 1e-13, [0, 1], at=[0, 1])


@pytest.mark.parametrize("answer", [..., None, blank, lambda x: None, lambda x: ...])
def test_blank(answer):
    verdict = check(answer, square, at=[1, 2])
    assert not verdict and repr(verdict).startswith("Not attempted yet")


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda x: x, "<lambda>(3) gave 3, not 9. You have the square root"),
        (lambda x: 2 * x**2, "twice"),
        (lambda x: x**2 / 2, "half"),
        (lambda x: x**3, "That is the cube."),
        (lambda x: 1 / (x - 3), "<lambda>(3) raised ZeroDivisionError"),
        (lambda x: np.nan, "gave nan"),
        (lambda x: [x**2, x**2], "should have 1 value"),
        (lambda x: "9", "real numbers"),
        (lambda x: 1j + x**2, "real numbers"),
        (9, "asks for a function"),
    ],
)
def test_wrong_answers_are_explained(answer, words):
    verdict = check(answer, square, at=[1, 3], mistakes={"That is the cube.": [1, 27]})
    assert not verdict and words in repr(verdict)


def test_a_hint_needs_the_mistake_at_every_input():
    assert repr(check(lambda x: x + 1, square, at=[1, 3])).endswith("gave 2, not 1.")


def test_a_wrong_answer_for_negative_values_raises_no_warning():
    assert repr(check([5, 5], [-1, 2])) == "Not yet right. Your answer is [5, 5]."


def test_swapped_pair_and_no_giveaway():
    text = repr(check((2.5, 1.5), (1.5, 2.5)))
    assert "reverse order" in text
    assert "7" not in repr(check(3, 7))


def test_a_students_function_cannot_spoil_the_inputs():
    def spoiler(x):
        x *= 2
        return x.sum()

    data = np.ones(3)
    assert check(spoiler, [6, 6], at=[data, data])


def test_a_students_text_stays_text():
    assert "<script>" not in check("<script>", 1)._repr_html_()


def test_an_authors_mistake_raises():
    with pytest.raises(ValueError, match="one value for each input"):
        check(square, [1], at=[1, 2])
    with pytest.raises(ValueError, match="`at`"):
        check(square, square)


def test_parts_of_unequal_shape_are_read_end_to_end():
    assert check((np.array([0.2, 0.8]), 3), [0.2, 0.8, 3])
    assert check((1.5, np.array([2.0])), [1.5, 2])
    assert not check((np.array([0.8, 0.2]), 3), [0.2, 0.8, 3])


class Hostile:
    def __repr__(self):
        raise RuntimeError

    def __float__(self):
        raise KeyError


class UnprintableError(Exception):
    def __str__(self):
        raise RuntimeError


def unprintable(x):
    raise UnprintableError


ENDLESS = []
ENDLESS.append(ENDLESS)
WILD = [math.factorial(200), -(10**5000), Fraction(10**400, 3), Hostile(), ENDLESS, {1: 2}, {1}]
WILD += [1e308, np.inf, np.ma.masked, [[1, 2], [3]], [], b"1", iter([1]), np.array(["a"])]


@pytest.mark.parametrize("value", WILD, ids=range(len(WILD)))
def test_no_answer_raises_or_passes_by_accident(value):
    assert not check(value, 1)
    assert not check([value, 1e308], [1, -1e308])
    assert not check(lambda x: value, square, at=[1])


@pytest.mark.parametrize("answer", [sys.exit, unprintable])
def test_no_error_gets_out(answer):
    assert "raised" in repr(check(answer, square, at=[1]))


def test_a_masked_value_is_not_its_fill():
    assert not check(np.ma.masked_equal([1, 2], 2), [1, 2])


def test_a_zero_imaginary_part_is_accepted():
    even = [3, 1, 0.3, 0.7, 0.7, 0.3, 1]
    by_cosines = np.cos(2 * np.pi * np.outer(range(7), range(7)) / 7) @ even
    assert check(np.fft.fft(even), by_cosines)
    assert check(by_cosines, np.fft.fft(even))
    assert check([2 + 0j, 1e-17j], [2, 0])
    assert not check(2 + 1e-3j, 2)


@given(st.floats(1e-9, 1e9), st.sampled_from([1e-3, 1e-4, 1e-5, 1e-8]), st.integers(2, 3))
def test_the_digits_that_it_asks_for_are_enough(x, rtol, digits):
    right = x * math.pi
    verdict = check(float(f"{right:.{digits}g}"), right, rtol=rtol)
    if not verdict and "You have" not in repr(verdict):
        word = re.search(r"close: give (\w+) digits", repr(verdict))[1]
        asked = 4 + ["four", "five", "six", "seven", "eight", "nine"].index(word)
        assert check(float(f"{right:.{asked}g}"), right, rtol=rtol)


@pytest.mark.parametrize(("answer", "right"), [(100, 101), (0.3345678, 1 / 3), (0.35, 1 / 3)])
def test_a_near_miss_is_not_always_a_matter_of_digits(answer, right):
    assert "digits" not in repr(check(answer, right))


def decay(h):
    h = np.abs(h)
    return math.exp(-h)


def test_an_error_names_the_students_function_and_line_and_not_the_checks():
    text = repr(check(lambda h: decay(h) + 12345, [[1, 2]], at=[np.array([0.0, 1])]))
    line = decay.__code__.co_firstlineno + 2
    assert f"in decay, at line {line}: `return math.exp(-h)`" in text
    assert "np.exp" in text
    assert "12345" not in text
    assert "lambda" not in text


def test_an_error_in_a_library_is_laid_at_the_students_line():
    def solve(n):
        return np.linalg.inv(np.zeros((n, n)))

    assert "in solve, at line" in repr(check(solve, [1], at=[2]))
