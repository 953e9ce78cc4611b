"""Ctrl-C gets through where one axis is huge, and what lets it through changes no result."""

import signal
import threading

import numpy as np
import pytest
import scipy

import geoteach as gt
from geoteach import processes
from geoteach._numerics import cores

LINE = gt.Grid(range(50))


def raster():
    return gt.Raster(LINE, np.sin(LINE.axes[0]))


LONG_CALLS = {
    "simulate": ("fft", "rfft", lambda: gt.simulate(gt.Spherical(1, range=3), LINE, seed=0)),
    "covariogram": ("signal", "correlate", lambda: raster().covariogram([0, 1, 7])),
    "average": ("signal", "correlate", lambda: raster().moving_average(gt.Segment(5)).values),
}


@pytest.mark.parametrize("name", LONG_CALLS)
def test_the_caller_is_stopped_while_a_long_call_still_runs(name, monkeypatch):
    module, function, call = LONG_CALLS[name]
    released, ended = threading.Event(), threading.Event()

    def deaf(*args, **options):
        assert threading.current_thread() is not threading.main_thread()
        signal.raise_signal(signal.SIGINT)
        released.wait(60)
        ended.set()

    monkeypatch.setattr(cores, "_BRIEF", 10)
    monkeypatch.setattr(getattr(scipy, module), function, deaf)
    # A process that was started in the background ignores the signal.
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
        assert not ended.is_set()
    finally:
        released.set()
        signal.signal(signal.SIGINT, usual)


@pytest.mark.parametrize("name", LONG_CALLS)
def test_a_call_on_its_own_thread_gives_the_same(name, monkeypatch):
    *_, call = LONG_CALLS[name]
    direct = call()
    monkeypatch.setattr(cores, "_BRIEF", 10)
    assert np.array_equal(call(), direct)


def test_its_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        cores.interruptibly(lambda: 1 / 0, size=10**9)


class Watched(np.random.Generator):
    """A generator that remembers its longest draw."""

    longest = 0

    def seen(self, numbers):
        self.longest = max(self.longest, np.size(numbers))
        return numbers

    def normal(self, *args):
        return self.seen(super().normal(*args))

    def poisson(self, *args):
        return self.seen(super().poisson(*args))

    def uniform(self, *args):
        return self.seen(super().uniform(*args))


@pytest.mark.parametrize("name", processes.__all__)
def test_a_long_row_is_drawn_in_pieces_with_the_same_numbers(name, monkeypatch):
    def run():
        rng = Watched(np.random.PCG64(0))
        grain = [gt.Segment(2)] if name == "dilution" else []
        process = getattr(processes, name)
        return process(np.arange(99), 1.5, *grain, 3, mean=1, variance=2, seed=rng), rng.longest

    whole, longest = run()
    assert longest > 90
    monkeypatch.setattr(processes, "_PIECE", 7)
    monkeypatch.setattr(cores, "_BRIEF", 10)
    pieces, longest = run()
    assert longest == 7
    assert np.array_equal(pieces, whole)
