"""Where Slukh keeps what it makes on the user's machine, and how it writes there."""

import hashlib
import os
import tempfile
from pathlib import Path

import platformdirs

PARTIAL = ".partial"


def data_folder() -> Path:
    """The user's data folder for Slukh, which holds voices and models. It need not exist."""
    return platformdirs.user_data_path("slukh", appauthor=False)


def replace_file(path: Path, content: bytes) -> Path:
    """Write a file atomically, so that a kill or a full disk leaves the old one whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    descriptor, partial = tempfile.mkstemp(PARTIAL, dir=path.parent)
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        Path(partial).replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        Path(partial).unlink(missing_ok=True)
    return path


def digest_of(path: Path) -> str:
    """The SHA-256 of a file, in hexadecimal."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
