import io
import subprocess
import tracemalloc

import numpy as np
import pytest
import soundfile
import soxr

from slukh import InputError
from slukh.audio.files import open_recording
from tests.programs import require
from tests.recordings import COMMANDS, RATE, clip, hear, hiss, spoken, verdicts

SAID = COMMANDS[:2]
SPEECH = spoken(*SAID)


def load(path, raw_rate=None):
    with open_recording(str(path), raw_rate) as recording:
        return np.concatenate([np.zeros(0, "f"), *recording.blocks]), recording.rate


def recognized(path, raw_rate=None):
    return verdicts(hear(COMMANDS, *load(path, raw_rate)))


def encoded(samples=SPEECH, rate=RATE, kind="WAV", subtype=None):
    buffer = io.BytesIO()
    soundfile.write(buffer, samples, rate, subtype, format=kind)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("kind", "subtype", "rate"),
    [
        ("WAV", "PCM_U8", 22_050),
        ("WAV", "PCM_16", 11_025),
        ("WAV", "PCM_24", 96_000),
        ("WAVEX", "PCM_32", 192_000),
        ("WAV", "FLOAT", 44_100),
        ("WAV", "DOUBLE", 32_000),
        ("WAV", "ULAW", 8_000),
        ("WAV", "ALAW", 8_000),
        ("WAV", "IMA_ADPCM", 16_000),
        ("FLAC", "PCM_24", 48_000),
        ("AIFF", "PCM_16", 44_100),
        ("OGG", "VORBIS", 44_100),
        ("OGG", "OPUS", 48_000),
        ("MP3", None, 16_000),
    ],
)
def test_any_format_and_rate_gives_the_same_commands(write, kind, subtype, rate):
    samples = soxr.resample(SPEECH * 2, RATE, rate)
    assert recognized(write("запись 1.bin", encoded(samples, rate, kind, subtype))) == SAID


@pytest.mark.parametrize(
    "samples",
    [
        np.column_stack([SPEECH, SPEECH]),
        np.column_stack([0 * SPEECH, SPEECH]),
        np.column_stack([SPEECH, -SPEECH]),
        np.column_stack([0 * SPEECH, -SPEECH, SPEECH, 0 * SPEECH, SPEECH, -SPEECH]),
        SPEECH / 100,
        np.clip(SPEECH * 25, -1, 1),
        SPEECH / 5 + 0.4,
    ],
    ids=["stereo", "dead", "inverted", "six", "quiet", "clipped", "offset"],
)
def test_a_poor_recording_gives_the_same_commands(write, samples):
    assert recognized(write("a.wav", encoded(samples))) == SAID


def test_speech_may_fill_the_file(write):
    assert recognized(write("a.wav", encoded(clip("до свидания")))) == ["до свидания"]


@pytest.mark.parametrize("length", [bytes(4), b"\xff" * 4, b"\x00\xf0\xff\x7f"])
@pytest.mark.parametrize("subtype", ["PCM_16", "PCM_24", "FLOAT", "ULAW"])
def test_header_with_no_length_is_read_to_the_end(write, length, subtype):
    whole = encoded(subtype=subtype)
    place = whole.index(b"data") + 4
    unfinished = whole[:4] + length + whole[8:place] + length + whole[place + 4 :]
    expected = soundfile.read(io.BytesIO(whole), dtype="float32")[0]
    np.testing.assert_array_equal(load(write("a.wav", unfinished))[0][: len(expected)], expected)


@pytest.mark.parametrize("kind", ["WAV", "FLAC", "AIFF", "MP3", "OGG"])
def test_truncated_file_gives_what_it_still_holds(write, kind):
    whole = encoded(np.concatenate([SPEECH, hiss(4)]), kind=kind)
    assert recognized(write("a.bin", whole[: len(whole) * 9 // 10 + 1])) == SAID


def test_raw_samples_need_a_rate(write):
    path = write("a.raw", (SPEECH * 32768).astype("<i2").tobytes() + b"\x01")
    assert recognized(path, RATE) == SAID
    with pytest.raises(InputError, match=r"a\.raw: .* give --rate"):
        load(path)


def test_m4a_is_read_through_ffmpeg_or_refused_with_the_remedy(write, monkeypatch):
    require("ffmpeg")
    source = write("a.wav", encoded())
    target = source.with_name("-голос: $(1).m4a")
    subprocess.run(["ffmpeg", "-v", "error", "-i", source, target], check=True)
    assert recognized(target) == SAID
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="Install ffmpeg"):
        load(target)


@pytest.mark.parametrize(
    "data",
    [b"", b"not audio at all", encoded()[:30], encoded(rate=4000), encoded(kind="FLAC")[:200]],
    ids=["empty", "text", "header", "rate", "flac"],
)
def test_bad_file_is_named(write, data):
    with pytest.raises(InputError, match=r"плохой\.wav: "):
        load(write("плохой.wav", data))


def test_a_long_file_is_never_held_in_memory(write):
    path = write("long.wav", encoded(np.zeros(600 * RATE, np.int16)))
    tracemalloc.start()
    with open_recording(str(path)) as recording:
        total = sum(map(len, recording.blocks))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert total == 600 * RATE
    assert peak < 2**20
