"""Exit statuses, and messages on standard error."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from slukh import InputError
from slukh.apps.wording import printable

FAILURE, BAD_INPUT = 1, 2


def complain(message: str) -> None:
    print(f"slukh: {printable(message)}", file=sys.stderr)


class Notices(logging.Handler):
    """Looks standard error up each time, because a live display takes it over."""

    def emit(self, record: logging.LogRecord) -> None:
        complain(record.getMessage())


def check_output(path: Path | None, suffixes: tuple[str, ...]) -> None:
    """Refuse a name that says no format; it may be a recording, given in the wrong place."""
    if path is not None and path.suffix.lower() not in map(str.lower, suffixes):
        raise InputError(f"{path}: the output's name must end in one of {', '.join(suffixes)}.")


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """A path that cannot be written is the user's mistake; a full disk is not."""
    try:
        yield
    except (
        FileNotFoundError,
        FileExistsError,
        IsADirectoryError,
        NotADirectoryError,
        PermissionError,
    ) as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}. Check the path.") from error
