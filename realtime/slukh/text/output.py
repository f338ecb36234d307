"""Writing for users: to their terminals, and to the files that they name."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from slukh.errors import InputError
from slukh.runtime.messages import system_cause, tr

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Users' text, with nothing in it that a terminal would obey."""
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


def check_output(path: Path | None, suffixes: tuple[str, ...]) -> None:
    """Refuse a name that says no format; it may be a recording, given in the wrong place."""
    if path is not None and path.suffix.lower() not in map(str.lower, suffixes):
        raise InputError(
            tr(
                "{path}: the output's name must end in one of {suffixes}.",
                path=path,
                suffixes=", ".join(suffixes),
            )
        )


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
        raise InputError(
            tr(
                "{path}: cannot be written: {cause}. Check the path.",
                path=path,
                cause=system_cause(error.strerror),
            )
        ) from error
