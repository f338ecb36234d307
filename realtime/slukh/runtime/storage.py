"""Where Slukh keeps what it makes on the user's machine, and how it writes there."""

import hashlib
import os
import shutil
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

import platformdirs

if sys.platform != "win32":
    import fcntl

PARTIAL = ".partial"
# Some of the folders, such as that for autostart, hold other programs' files too.
_OWN = "slukh-"


def data_folder() -> Path:
    """The user's data folder for Slukh, which holds voices and models. It need not exist."""
    return platformdirs.user_data_path("slukh", appauthor=False)


def replace_file(path: Path, content: bytes) -> Path:
    """Write a file atomically, so that a kill or a full disk leaves the old one whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    remove_leftovers(path.parent)
    descriptor, partial = tempfile.mkstemp(PARTIAL, _OWN, dir=path.parent)
    try:
        with os.fdopen(descriptor, "wb") as file:
            _lock(file)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(path, partial)
        Path(partial).replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        Path(partial).unlink(missing_ok=True)
    return path


def remove_leftovers(folder: Path, prefix: str = _OWN) -> None:
    """Delete what a kill has left half written. A file that is still being written stays."""
    for partial in folder.glob(f"{prefix}*{PARTIAL}"):
        with suppress(OSError):
            with partial.open("rb") as file:
                is_left = _lock(file)
            if is_left:
                partial.unlink()


def _lock(file: BinaryIO) -> bool:
    """Lock a file until it is closed; False if another has. On Windows, being open locks it."""
    try:
        if sys.platform != "win32":
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


def digest_of(path: Path) -> str:
    """The SHA-256 of a file, in hexadecimal."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
