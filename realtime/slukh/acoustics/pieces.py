"""Chunking: long recordings are cut into overlapping pieces that the encoder can take."""

from collections.abc import Iterator

from slukh.units import frames_in

# The encoder is trained on utterances of a few seconds, so long ones are heard in pieces.
PIECE_FRAMES = frames_in(6)
CONTEXT_FRAMES = frames_in(1)


def pieces(frames: int, per_frame: int) -> Iterator[tuple[slice, slice]]:
    """Slices of overlapping pieces, each with a slice of the frames that only it supplies.

    The first slice is in a unit of which there are `per_frame` to a frame, such as samples. The
    second counts frames from the start of its piece.
    """
    for first in range(0, frames, PIECE_FRAMES):
        start = max(first - CONTEXT_FRAMES, 0)
        end = first + PIECE_FRAMES + CONTEXT_FRAMES
        own = slice(first - start, first - start + PIECE_FRAMES)
        yield slice(start * per_frame, end * per_frame), own
