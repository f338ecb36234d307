import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from slukh.endpoint.measures import Measures, Meter
from slukh.endpoint.noise import NoiseReference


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
    measured = [meter.measure(tick) for tick in ticks][-1]
    assert measured == pytest.approx((energy, crossings, energy * crossings), rel=1e-6)


def test_reference_follows_the_room_but_not_a_phrase():
    room, quiet, loud = NoiseReference(), Measures(1, 20, 20), Measures(10, 20, 200)
    for _ in range(400):
        room.relate(quiet)
    ratios = [room.relate(loud).energy for _ in range(400)]
    assert ratios[200] == 10
    assert ratios[-1] == 1
