"""Capture from a stand-in device that misbehaves on cue."""

import threading

import numpy as np
import pytest

from slukh import DeviceError
from slukh.audio import capture
from slukh.audio.capture import Capture, Gap


class Device:
    """Each opening plays the next of `openings`: seconds at a level, or an error."""

    name, rate, channels, finished, can_fail = "fake", 1000, 1, False, True

    def __init__(self, *openings):
        self.openings, self.searches, self.running = list(openings), 0, False

    def start(self, ring):
        opening = self.openings.pop(0) if self.openings else DeviceError("gone")
        if isinstance(opening, Exception):
            raise opening
        self.ring, self.running = ring, True
        self.play(*opening)

    def play(self, seconds, level):
        self.ring.write(np.full((round(seconds * self.rate), 1), level, np.float32))

    def stop(self):
        self.running = False

    def find_again(self):
        self.searches += 1
        self.rate = 2000


@pytest.fixture(autouse=True)
def _impatient(monkeypatch):
    monkeypatch.setattr(capture, "STALL_S", 0.1)
    monkeypatch.setattr(capture, "RETRY_S", 0.01)


def test_device_that_stops_sending_is_reopened_even_at_another_rate(caplog):
    device = Device((1, 0.1), DeviceError("gone"), DeviceError("gone"), (0.1, 0.2))
    blocks = Capture(device).blocks()
    assert len(next(blocks)) == 1000
    gap = next(blocks)
    assert gap.seconds > 0.1
    assert (gap.rate, device.searches) == (2000, 2)
    assert caplog.messages == [
        "the microphone sends no audio; reopening it.",
        "the microphone is back.",
    ]


def test_overrun_is_counted_reported_and_measured(caplog):
    device = Device((4, 0.1))
    stream = Capture(device)
    blocks = stream.blocks()
    next(blocks)
    for seconds in (4, 2, 3):
        device.play(seconds, 0.1)
    assert len(next(blocks)) == 4000
    device.play(1, 0.1)
    assert next(blocks) == Gap(5.0, 1000)
    assert stream.overruns == 1
    assert "overrun 1" in caplog.text


@pytest.mark.parametrize(("signal_s", "reopened"), [(12, True), (4, False)], ids=["dead", "gate"])
def test_zeros_reopen_a_device_unless_it_has_a_noise_gate(signal_s, reopened):
    device = Device((4, 0.1), (1, 0.1))
    blocks = Capture(device).blocks()
    for level in [0.1] * (signal_s // 4 - 1) + [0, 0.1]:
        next(blocks)
        device.play(4, level)
    assert isinstance(next(blocks), Gap) == reopened


def test_muted_microphone_is_reported(caplog):
    device = Device((1, 0))
    blocks = Capture(device).blocks()
    next(blocks)
    device.play(1, 0)
    next(blocks)
    assert "muted?" in caplog.text


def test_close_from_another_thread_ends_the_wait_for_a_lost_device():
    device = Device((1, 0.1))
    stream = Capture(device)
    threading.Timer(0.3, stream.close).start()
    assert len(list(stream.blocks())) == 1
    assert not device.running


def test_a_second_close_waits_until_the_first_has_stopped_the_device(monkeypatch):
    monkeypatch.setattr(capture, "STALL_S", 60)
    device, may_stop = Device((1, 0.1)), threading.Event()
    stop, stream = device.stop, Capture(device)
    device.stop = lambda: may_stop.wait() and stop()
    next(stream.blocks())
    threading.Thread(target=stream.close).start()
    stream.closed.wait()
    threading.Timer(0.1, may_stop.set).start()
    stream.close()
    assert not device.running
