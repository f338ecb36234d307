"""Whatever is fed, both profiles give well-formed events in order, and no error."""

import array
import ctypes

import cffi
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import slukh
from slukh.segmentation.marks import mark
from slukh.voices import store
from slukh.voices.voice import stock_voice
from tests.recordings import FILES, RATE, clip, hear, hiss, pcm, spoken, verdicts

_SECONDS = st.sampled_from([0, 0.003, 0.02, 0.06, 0.15, 0.5, 1.2])


def _piece(kind, seconds, level):
    times = np.arange(round(seconds * RATE)) / RATE
    shapes = {
        "zeros": 0 * times,
        "offset": 1 + 0 * times,
        "hiss": hiss(seconds, 0.3),
        "tone": np.sin(2 * np.pi * 180 * times),
        "speech": 5 * clip("нашу телефонную систему съели совы")[2000:][: len(times)],
    }
    return np.asarray(shapes[kind] * level, np.float32)


_PIECES = st.builds(
    _piece,
    st.sampled_from(["zeros", "offset", "hiss", "tone", "speech", "speech"]),
    _SECONDS,
    st.sampled_from([1e-6, 0.01, 1, 30_000]),
)
STREAMS = st.lists(_PIECES, min_size=1, max_size=7).map(np.concatenate)


@pytest.fixture(scope="module")
def vocabulary():
    store.save_voice("stock", stock_voice())
    return slukh.Vocabulary([*FILES, "а", "в"])


@pytest.mark.parametrize("profile", ["default", "paper"])
@settings(max_examples=120)
@given(STREAMS, st.sampled_from([0.2, 0.4535, 3]))
def test_events_are_well_formed(vocabulary, profile, samples, pause):
    chosen = slukh.load_settings(profile=profile, trailing_pause=pause, longest_utterance=1.5)
    recognizer = slukh.Recognizer(vocabulary, settings=chosen, speaker="stock")
    events = recognizer.feed(samples) + recognizer.flush()
    times = [time for event in events for time in (event.start, event.end)]
    assert times == sorted(times)
    for event in events:
        assert 0 <= event.start <= event.end <= event.decided <= len(samples) / RATE + 1e-3
        assert 0 <= event.confidence <= 1


@given(STREAMS)
def test_marks_of_a_tier_never_overlap(samples):
    for intervals in mark(samples, slukh.load_settings(profile="paper")).tiers.values():
        times = [time for interval in intervals for time in interval[:2]]
        assert times == sorted(times)


@pytest.mark.parametrize(
    "wrap",
    [
        lambda data: cffi.FFI().buffer(cffi.FFI().new("char[]", data), len(data)),
        lambda data: (ctypes.c_char * len(data)).from_buffer_copy(data),
        lambda data: array.array("B", data),
        lambda data: array.array("h", data),
        lambda data: memoryview(data).cast("h"),
    ],
    ids=["cffi", "ctypes", "array of bytes", "array of samples", "view of samples"],
)
def test_any_raw_buffer_is_taken_as_its_bytes(wrap):
    assert verdicts(hear(["спасибо"], wrap(pcm(spoken("спасибо"))))) == ["спасибо"]
