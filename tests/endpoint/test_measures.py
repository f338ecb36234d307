import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from slukh.endpoint.measures import Meter
from slukh.endpoint.noise import NoiseFloor


@given(st.integers(0, 2**32), st.floats(1e-4, 1))
def test_kernel_agrees_with_its_plain_twin(seed, level):
    ticks = np.random.default_rng(seed).standard_normal((6, 160), np.float32) * np.float32(level)
    design = {"N": 2, "fs": 16_000, "output": "sos"}
    band = np.vstack(
        [signal.butter(Wn=200, btype="high", **design), signal.butter(Wn=6000, **design)]
    )
    filtered = signal.sosfilt(band, ticks.ravel().astype(float))
    energy = np.abs(filtered[-480:]).mean()
    crossings = np.count_nonzero(np.diff(filtered[-481:] < 0)) / 3

    meter = Meter()
    measured = [meter.measure(some) for some in (ticks[:4], ticks[4:])][-1][-1]
    assert measured == pytest.approx((energy, crossings, energy * crossings), rel=1e-6)


def test_reference_follows_the_room_but_not_a_phrase():
    room = NoiseFloor()
    room.follow(np.full((400, 3), 20.0))
    levels = room.follow(np.full((400, 3), 200.0))
    assert (levels[200, 0], levels[-1, 0]) == (20, 200)


@given(st.integers(0, 2**32), st.integers(1, 899))
def test_reference_is_the_percentile_of_the_last_four_seconds(seed, cut):
    values = np.random.default_rng(seed).integers(11, 60, (900, 3)).astype(float)
    room = NoiseFloor()
    found = np.vstack([room.follow(values[:cut]), room.follow(values[cut:])])
    for tick in (0, 7, 399, 400, cut, 899):
        window = np.sort(values[max(tick - 399, 0) : tick + 1], axis=0)
        assert list(found[tick]) == list(window[int(0.3 * len(window))])
