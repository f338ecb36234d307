import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from slukh.acoustics.evidence import Evidence
from slukh.endpoint.partial_encoding import PartialEncoder
from slukh.units import FRAME_SAMPLES, RATE, TICK_SAMPLES


@given(st.lists(st.tuples(st.integers(0, 40), st.integers(41, 300)), min_size=1, max_size=12))
def test_every_encoding_covers_its_ticks_frame_for_frame_and_hears_few_of_them_again(steps):
    heard = []

    def analyze(samples):
        heard.append(len(samples))
        firsts = samples[::FRAME_SAMPLES][: len(samples) // FRAME_SAMPLES]
        return Evidence(firsts[:, None], firsts > 0, firsts.repeat(2)[:, None], firsts[:, None])

    encoder, origin, now = PartialEncoder(analyze), 0, 0
    for forgotten, more in steps:
        origin, now = origin + forgotten // 2 * 2, now + more
        ticks = [np.full(TICK_SAMPLES, time, np.float32) for time in range(origin, now)]
        evidence = encoder.encode(ticks, origin)
        assert evidence.posteriors[:, 0].tolist() == list(range(origin, now - 1, 2))
        assert len(evidence.power) == 2 * len(evidence.spoken)
    assert max(heard) < 5.5 * RATE
