"""Opens recordings in any usual format, and streams them in constant memory."""

import glob
import io
import logging
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile

from slukh.audio.channels import Downmix
from slukh.audio.intake import Intake, check_rate
from slukh.audio.pcm import Layout, is_wav, read_frames, read_wav_header
from slukh.errors import InputError
from slukh.runtime.messages import bad_input, system_cause, tr
from slukh.units import TICK_S, Floats, Samples

STANDARD_INPUT = "-"
SHORTEST_WHOLE_S = 0.1
RAW_SUFFIXES = (".raw", ".pcm", ".s16", ".sw")

_COMPRESSED = (b"fLaC", b"OggS", b"ID3", b"FORM", b"\x1aE\xdf\xa3")
# libsndfile's length for a file that states none.
_NO_LENGTH = 2**62

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Recording:
    """An open recording: mono blocks at its own rate, and its duration if that is known."""

    rate: int
    duration_s: float | None
    blocks: Iterator[Samples]


class _ForwardOnly(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        """False, or soundfile seeks after each read, which garbles MP3 and fails on piped FLAC."""
        return False


def expand(pattern: str) -> list[str]:
    """The files that `*`, `?` and `~` stand for, since Windows's shells leave them as typed."""
    if pattern == STANDARD_INPUT or os.path.lexists(pattern):
        return [pattern]
    name = os.path.expanduser(pattern)  # noqa: PTH111 - Path's raises for an unknown user
    return sorted(glob.glob(name.replace("[", "[[]"))) or [pattern]  # noqa: PTH207


@contextmanager
def open_recording(name: str, raw_rate: int | None = None) -> Iterator[Recording]:
    """Open a path, or `-`. `raw_rate` is the rate of 16-bit mono PCM that has no header."""
    with ExitStack() as stack:
        try:
            recording = _open(name, raw_rate, stack)
        except OSError as error:
            raise bad_input(
                "{name}: cannot be read: {cause}. Check the path.",
                name=name,
                cause=system_cause(error.strerror),
            ) from None
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        yield recording


def read_whole(name: str, longest_s: float) -> Samples:
    """A short recording, all at once and at the pipeline's rate."""
    with open_recording(name) as recording:
        intake = Intake(recording.rate)
        ticks: list[Samples] = []
        for block in recording.blocks:
            ticks += (tick for taken in intake.blocks(block) for tick in taken.ticks)
            if max(intake.consumed_s, recording.duration_s or 0) > longest_s:
                raise bad_input(
                    "{name}: is over the limit of {longest_s} s. Cut it into parts.",
                    name=name,
                    longest_s=longest_s,
                )
        ticks += (tick for taken in intake.drain() for tick in taken.ticks)
    if len(ticks) * TICK_S < SHORTEST_WHOLE_S:
        raise bad_input(
            "{name}: holds less than {shortest_whole_s} s of audio.",
            name=name,
            shortest_whole_s=SHORTEST_WHOLE_S,
        )
    return np.concatenate(ticks)


def _open(name: str, raw_rate: int | None, stack: ExitStack) -> Recording:
    path = Path(name)
    source = sys.stdin.fileno() if name == STANDARD_INPUT else path
    stream = stack.enter_context(open(source, "rb", closefd=source is path))  # noqa: SIM115
    if name == STANDARD_INPUT or not stream.seekable() or path.suffix.lower() in RAW_SUFFIXES:
        return _from_stream(stream, raw_rate)
    opening = stream.read(12)
    if not opening:
        raise bad_input("the file is empty. Record or export it again.")
    try:
        # By name: a Python stream is read in callbacks, which swallow Ctrl-C.
        file = stack.enter_context(_ForwardOnly(path if os.name == "nt" else os.fsencode(path)))
    except soundfile.SoundFileError:
        file = None
    if file is not None and (file.frames or not is_wav(opening)):
        duration_s = file.frames / file.samplerate if file.frames < _NO_LENGTH else None
        return _recording(file.samplerate, file.channels, duration_s, _decode(file, name))
    if is_wav(opening) and (file is not None or not shutil.which("ffmpeg")):
        stream.seek(0)
        return _from_stream(stream, None)
    return _through_ffmpeg(path, stack)


def _from_stream(stream: io.BufferedIOBase, raw_rate: int | None) -> Recording:
    opening = stream.read(12)
    if is_wav(opening):
        layout, opening = read_wav_header(stream), b""
    elif opening.startswith(_COMPRESSED) or opening[4:8] == b"ftyp":
        raise bad_input("only WAV and raw PCM can be piped. Pass the file's name instead.")
    elif raw_rate is None:
        raise bad_input("has no WAV header. If it is raw 16-bit mono PCM, give --rate.")
    else:
        layout = Layout(raw_rate)
    return _recording(layout.rate, layout.channels, None, read_frames(stream, layout, opening))


def _decode(file: soundfile.SoundFile, name: str) -> Iterator[Floats]:
    size, done = file.samplerate, 0
    try:
        while len(block := file.read(size, dtype="float32", always_2d=True)):
            done += len(block)
            yield block
    except soundfile.SoundFileError as error:
        if not done:
            raise bad_input(
                "{name}: the audio is damaged. Record or export it again.", name=name
            ) from error
        log.warning(
            tr("%s: cut short or damaged at %.1f s; read so far."), name, done / file.samplerate
        )


def _through_ffmpeg(path: Path, stack: ExitStack) -> Recording:
    ffmpeg = shutil.which("ffmpeg")
    if ffmpeg is None:
        raise bad_input(
            "is not WAV, FLAC, Ogg, Opus, MP3 or AIFF. Install ffmpeg for M4A and other formats."
        )
    # Only local files, so that a playlist cannot make ffmpeg reach the network.
    source = ["-protocol_whitelist", "file", "-i", f"file:{path.absolute()}"]
    output = ["-map", "0:a:0", "-codec:a", "pcm_f32le", "-f", "wav", "-"]
    process = subprocess.Popen(
        [ffmpeg, "-nostdin", "-loglevel", "quiet", *source, *output], stdout=subprocess.PIPE
    )
    stack.enter_context(process)
    stack.callback(process.kill)
    assert isinstance(process.stdout, io.BufferedReader)
    if not process.stdout.peek(1):
        raise bad_input(
            "is not audio, or is damaged. For raw 16-bit mono PCM, name it .raw and give --rate."
        )
    return _from_stream(process.stdout, None)


def _recording(
    rate: int, channels: int, duration_s: float | None, blocks: Iterator[Floats]
) -> Recording:
    return Recording(check_rate(rate), duration_s, map(Downmix(channels).mix, blocks))
