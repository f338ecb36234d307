"""Speakers' voices on disk; docs/speakers.md gives the format."""

import io
import re
import unicodedata
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from slukh.errors import InputError
from slukh.runtime.messages import bad_input, tr
from slukh.runtime.storage import data_folder, replace_file
from slukh.text.places import quote, suggest
from slukh.voices.voice import Voice

FORMAT_VERSION = 1
VOICE, DRAFT = ".npz", ".draft"
LARGEST_BYTES = 2**29

_NAME = re.compile(r"\w(?:[\w .-]{0,48}\w)?")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def speakers_folder() -> Path:
    """The folder of the user's data where voices are stored. It need not exist."""
    return data_folder() / "speakers"


def path_of(name: str, suffix: str = VOICE) -> Path:
    """The path of a speaker's voice or draft. A name unfit for a file raises `InputError`."""
    name = unicodedata.normalize("NFC", name)
    if not _NAME.fullmatch(name) or _WINDOWS_DEVICE.fullmatch(name):
        raise bad_input(
            "{name} cannot name a speaker. "
            "Use up to 50 letters and digits, with any spaces, dots or hyphens between them.",
            name=quote(name),
        )
    return speakers_folder() / (name + suffix)


def speaker_names(suffix: str = VOICE) -> list[str]:
    """The sorted names of enrolled speakers, or with `DRAFT` of unfinished enrolments."""
    return sorted(path.stem for path in speakers_folder().glob(f"*{suffix}"))


def save_voice(name: str, voice: Voice) -> Path:
    """Store a voice under a speaker's name, in place of any earlier one, and return the path."""
    return write_arrays(path_of(name), voice.to_arrays())


def load_voice(name: str) -> Voice:
    """A speaker's voice as it is stored. An unknown or damaged one raises `InputError`."""
    path = path_of(name)
    if not path.exists():
        raise _unknown(name)
    with read_arrays(path) as arrays:
        return Voice.from_arrays(arrays)


def remove_speaker(name: str) -> None:
    """Delete the voice, and any unfinished enrolment."""
    paths = [path for path in (path_of(name), path_of(name, DRAFT)) if path.exists()]
    if not paths:
        raise _unknown(name)
    for path in paths:
        path.unlink()


def write_arrays(path: Path, arrays: Mapping[str, Any]) -> Path:
    """Write arrays atomically as an `.npz` with the format's version, and return the path."""
    content = io.BytesIO()
    np.savez(content, version=FORMAT_VERSION, **arrays)
    return replace_file(path, content.getvalue())


@contextmanager
def read_arrays(path: Path) -> Iterator[Mapping[str, Any]]:
    """Open what `write_arrays` wrote. A missing or malformed array is reported as damage."""
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > LARGEST_BYTES:
                raise ValueError(tr("too large"))
        with np.load(path, allow_pickle=False) as arrays:
            if (version := int(arrays["version"])) > FORMAT_VERSION:
                raise bad_input(
                    "{path}: is in format {version}, from a newer release. Upgrade Slukh.",
                    path=path,
                    version=version,
                )
            yield arrays
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile) as error:
        raise bad_input(
            "{path}: is damaged. Remove it with `slukh speakers remove`, and enrol again.",
            path=path,
        ) from error


def _unknown(name: str) -> InputError:
    hint = suggest(name, speaker_names()) or tr(" Make one with `slukh enroll NAME`.")
    return bad_input("there is no speaker {name}.{hint}", name=quote(name), hint=hint)
