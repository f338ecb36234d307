"""Reads some of the tensors of a safetensors file, wherever it lies.

The format's own library needs the whole file on disk, which would leave a gigabyte behind.
"""

import hashlib
import json
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from slukh.runtime.messages import bad_input, tr
from slukh.units import Floats

FILE_NAME = "model.safetensors"
CHUNK_BYTES = 2**20
_LENGTH_BYTES, _LONGEST_HEADER = 8, 2**22


@dataclass(frozen=True)
class Checkpoint:
    """A safetensors file that can be read in parts, on disk or on a server."""

    name: str
    read: Callable[[int, int], Iterator[bytes]]
    """The bytes from one offset up to another, in chunks; fewer if the file ends."""


def on_disk(place: Path) -> Checkpoint:
    """The checkpoint in a file, or in the folder that holds it."""
    path = place / FILE_NAME if place.is_dir() else place
    if not path.is_file():
        lack = (
            tr("has no {file_name}", file_name=FILE_NAME)
            if place.is_dir()
            else tr("there is no such folder")
        )
        raise bad_input(
            "{place}: {lack}. Name one that holds openai/whisper-small's.", place=place, lack=lack
        )
    return Checkpoint(str(path), partial(_read_file, path))


def read_tensors(
    checkpoint: Checkpoint, names: Collection[str], most_bytes: int, advance: Callable[[int], None]
) -> dict[str, Floats]:
    """The named tensors. It raises ValueError if they are not float32, or are over `most_bytes`."""
    length = int.from_bytes(b"".join(checkpoint.read(0, _LENGTH_BYTES)), "little")
    if not 0 < length <= _LONGEST_HEADER:
        raise ValueError(tr("it is not a safetensors file"))
    origin = _LENGTH_BYTES + length
    places = _places(b"".join(checkpoint.read(_LENGTH_BYTES, origin)), names)
    if sum(last - first for first, last, _ in places.values()) > most_bytes:
        raise ValueError(tr("it holds a larger model"))
    tensors = {}
    for run in _runs(places):
        begin, end, content = places[run[0]][0], places[run[-1]][1], bytearray()
        for chunk in checkpoint.read(origin + begin, origin + end):
            content += chunk
            advance(len(chunk))
        if len(content) != end - begin:
            raise ValueError(tr("it is cut short"))
        for name in run:
            first, last, shape = places[name]
            part = memoryview(content)[first - begin : last - begin]
            tensors[name] = np.frombuffer(part, "<f4").reshape(shape)
    return tensors


def digest_of(tensors: Mapping[str, Floats]) -> str:
    """The SHA-256 of some tensors, with their names and shapes."""
    digest = hashlib.sha256()
    for name in sorted(tensors):
        digest.update(f"{name} {tensors[name].shape}".encode())
        digest.update(tensors[name].data)
    return digest.hexdigest()


_Place = tuple[int, int, tuple[int, ...]]


def _places(header: bytes, names: Collection[str]) -> dict[str, _Place]:
    try:
        table = json.loads(header)
    except (ValueError, RecursionError):
        raise ValueError(tr("it is cut short, or is not a safetensors file")) from None
    places = {}
    try:
        for name in names:
            first, last = map(int, table[name]["data_offsets"])
            if table[name]["dtype"] != "F32" or not 0 <= first < last < 2**40:
                raise KeyError(name)
            places[name] = first, last, tuple(map(int, table[name]["shape"]))
    except (KeyError, TypeError, ValueError, OverflowError):
        raise ValueError(tr("it holds another model, or a converted copy")) from None
    return places


def _runs(places: dict[str, _Place]) -> list[list[str]]:
    """The names in runs of tensors that lie end to end, and so are fetched at one go."""
    runs: list[list[str]] = []
    for name in sorted(places, key=places.__getitem__):
        joins = runs and places[runs[-1][-1]][1] == places[name][0]
        runs.append([*runs.pop(), name] if joins else [name])
    return runs


def _read_file(path: Path, first: int, last: int) -> Iterator[bytes]:
    with path.open("rb") as file:
        file.seek(first)
        while chunk := file.read(min(CHUNK_BYTES, last - file.tell())):
            yield chunk
