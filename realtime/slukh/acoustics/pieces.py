"""Long recordings, in pieces that the encoder can hear."""

from collections.abc import Iterator

from slukh.units import FRAME_S

# The encoder is trained on utterances of a few seconds, so long ones are heard in pieces.
PIECE_FRAMES = round(6 / FRAME_S)
CONTEXT_FRAMES = round(1 / FRAME_S)


def pieces(frames: int, per_frame: int) -> Iterator[tuple[slice, slice]]:
    """Overlapping pieces, each with the frames of it that belong to no other.

    The pieces are in a unit of which there are `per_frame` to a frame, such as samples.
    """
    for first in range(0, frames, PIECE_FRAMES):
        start = max(first - CONTEXT_FRAMES, 0)
        end = first + PIECE_FRAMES + CONTEXT_FRAMES
        own = slice(first - start, first - start + PIECE_FRAMES)
        yield slice(start * per_frame, end * per_frame), own
