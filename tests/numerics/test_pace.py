from itertools import count

import pytest

from geoteach._numerics import pace


def run(monkeypatch, total, seconds_for):
    """The slices that were handed out, on a clock that only the work moves."""
    now, done = [0.0], []
    monkeypatch.setattr(pace, "thread_time", lambda: now[0])
    for part in pace.paced(total, 1000, "terms", "The sum", "Use fewer."):
        now[0] += seconds_for(part)
        done.append(part)
    return done


@pytest.mark.parametrize("total", [0, 1, 17, 1000, 2500])
def test_slices_cover_the_work_whatever_the_clock_says(monkeypatch, total):
    quick = run(monkeypatch, total, lambda part: 0)
    assert [i for part in quick for i in range(total)[part]] == list(range(total))
    assert run(monkeypatch, total, lambda part: 3) == quick


def test_endless_work_is_refused_after_a_few_terms(monkeypatch):
    calls = count()

    def seconds_for(part):
        assert next(calls) < 3
        return 0.01 * (part.stop - part.start)

    with pytest.raises(ValueError, match=r"The sum would take about 3 hours.*Use fewer"):
        run(monkeypatch, 10**6, seconds_for)


@pytest.mark.parametrize("slow", [0, 5000])
def test_one_slow_slice_is_forgiven(monkeypatch, slow):
    assert run(monkeypatch, 10**6, lambda part: 3 if part.start == slow else 1e-4)
