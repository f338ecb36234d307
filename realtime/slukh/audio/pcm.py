"""Raw samples and WAV from a stream that cannot seek, such as a pipe."""

import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass

import soundfile

from slukh.runtime.messages import bad_input
from slukh.units import Floats

# (format tag, bytes a sample) -> libsndfile's name for it.
_SUBTYPES = {
    (1, 1): "PCM_U8",
    (1, 2): "PCM_16",
    (1, 3): "PCM_24",
    (1, 4): "PCM_32",
    (3, 4): "FLOAT",
    (3, 8): "DOUBLE",
    (6, 1): "ALAW",
    (7, 1): "ULAW",
}
_EXTENSIBLE = 0xFFFE
_LARGEST_HEADER = 2**24
_MOST_CHANNELS = 256
# A recorder that cannot go back to fill in the length writes 0, or about 2 GB and up.
_UNKNOWN_LENGTH = 0x7FFF0000
_READ_BYTES = 2**16


@dataclass(frozen=True)
class Layout:
    """How a stream's samples are stored; by default, 16-bit mono. `subtype` is libsndfile's."""

    rate: int
    channels: int = 1
    subtype: str = "PCM_16"
    frame_bytes: int = 2
    length: int | None = None
    """In bytes, if known."""


def is_wav(opening: bytes) -> bool:
    """Whether a file's first 12 bytes are those of a WAV or RF64 file."""
    return opening[:4] in {b"RIFF", b"RF64"} and opening[8:12] == b"WAVE"


def read_wav_header(stream: io.BufferedIOBase) -> Layout:
    """Read on from byte 12 of a WAV stream to its first sample."""
    form, consumed = b"", 0
    while len(header := stream.read(8)) == 8 and consumed < _LARGEST_HEADER:
        name, size = struct.unpack("<4sI", header)
        if name == b"data" and len(form) >= 16:
            return _layout(form, size if 0 < size < _UNKNOWN_LENGTH else None)
        body = stream.read(min(size + size % 2, _LARGEST_HEADER))
        form = body if name == b"fmt " else form
        consumed += len(header) + len(body)
    raise bad_input("the WAV header is damaged or cut short. Record or export it again.")


def _layout(form: bytes, length: int | None) -> Layout:
    tag, channels, rate, _, frame_bytes = struct.unpack_from("<HHIIH", form)
    if tag == _EXTENSIBLE:
        tag = int.from_bytes(form[24:26], "little")
    known = 0 < channels <= _MOST_CHANNELS and frame_bytes % channels == 0
    subtype = _SUBTYPES.get((tag, frame_bytes // channels)) if known else None
    if subtype is None:
        raise bad_input("this kind of WAV cannot be streamed. Convert it to 16-bit PCM.")
    return Layout(rate, channels, subtype, frame_bytes, length)


def read_frames(stream: io.BufferedIOBase, layout: Layout, data: bytes = b"") -> Iterator[Floats]:
    """Yield (frames, channels) blocks as soon as they arrive; `data` is what was read already."""
    left = layout.length
    while True:
        whole = len(data) - len(data) % layout.frame_bytes
        if whole:
            yield soundfile.read(
                io.BytesIO(data[:whole]),
                dtype="float32",
                always_2d=True,
                format="RAW",
                subtype=layout.subtype,
                endian="LITTLE",
                samplerate=layout.rate,
                channels=layout.channels,
            )[0]
        more = stream.read1(_READ_BYTES if left is None else min(left, _READ_BYTES))
        if not more:
            return
        data, left = data[whole:] + more, None if left is None else left - len(more)
