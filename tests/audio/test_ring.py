import sys
import threading

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from slukh.audio.ring import Loss, RingBuffer


def numbered(first, frames):
    return np.arange(first, first + frames, dtype=np.float32)[:, None].repeat(2, axis=1)


class Reader:
    """Checks that what comes out is the numbered stream, in order, with every gap declared."""

    def __init__(self, ring):
        self.ring, self.position, self.lost = ring, 0, 0

    def read(self):
        item = self.ring.read()
        if isinstance(item, Loss):
            self.position += item.frames
            self.lost += item.frames
        elif item is not None:
            np.testing.assert_array_equal(item, numbered(self.position, len(item)))
            self.position += len(item)
        return item is not None

    def finish(self, written):
        while self.read():
            pass
        self.ring.write(numbered(written, 1))
        while self.read():
            pass
        assert self.position == written + 1


@given(st.integers(1, 20), st.lists(st.none() | st.integers(1, 12), max_size=60))
def test_audio_is_lost_only_when_the_ring_is_full_and_then_is_declared(size, steps):
    ring = RingBuffer(size, 2)
    reader, written, stored, overflow = Reader(ring), 0, 0, 0
    for frames in steps:
        if frames is None:
            reader.read()
            continue
        fits = stored - (reader.position - reader.lost) + frames <= size
        stored, overflow = stored + frames * fits, overflow + frames * (not fits)
        ring.write(numbered(written, frames))
        written += frames
    reader.finish(written)
    assert reader.lost == overflow


@settings(max_examples=150)
@given(st.integers(2, 9), st.lists(st.integers(0, 5), max_size=80), st.booleans())
def test_either_thread_may_run_between_any_two_lines_of_the_other(size, steps, writer_interrupts):
    ring = RingBuffer(size, 2)
    reader, schedule, written = Reader(ring), iter(steps), 0

    def write(frames):
        nonlocal written
        written += frames
        ring.write(numbered(written - frames, frames))

    def between_lines(frame, event, _argument):
        if frame.f_locals.get("self") is not ring:
            return None
        if event == "line" and (frames := next(schedule, 0)):
            write(frames) if writer_interrupts else reader.read()
        return between_lines

    tracer = sys.gettrace()
    sys.settrace(between_lines)
    try:
        for turn in range(15):
            reader.read() if writer_interrupts else write(1 + turn % 4)
    finally:
        sys.settrace(tracer)
    reader.finish(written)


def test_two_real_threads_keep_the_order():
    ring, total = RingBuffer(64, 2), 70_000
    writer = threading.Thread(
        target=lambda: [ring.write(numbered(n, 7)) for n in range(0, total, 7)]
    )
    reader = Reader(ring)
    writer.start()
    while reader.read() or writer.is_alive():
        pass
    reader.finish(total)


def test_the_devices_own_overflow_is_declared_in_its_place():
    ring = RingBuffer(16, 2)
    ring.write(numbered(0, 3))
    ring.write(numbered(3, 2), after_loss=True)
    assert [len(ring.read()), ring.read(), len(ring.read()), ring.read()] == [3, Loss(0), 2, None]


def test_a_block_is_copied_because_the_device_reuses_it():
    ring, block = RingBuffer(8, 2), numbered(1, 4)
    ring.write(block)
    block[:] = 0
    np.testing.assert_array_equal(ring.read(), numbered(1, 4))
