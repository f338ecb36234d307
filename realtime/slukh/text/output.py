"""Writing for users: to their terminals, and to the files that they name."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from slukh.runtime.messages import bad_input, system_cause

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """A user's text with its control characters escaped, so that a terminal obeys none."""
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


def capitalized(text: str) -> str:
    """The text with a capital first, and the rest as it is."""
    return text[:1].upper() + text[1:]


def check_output(path: Path | None, suffixes: tuple[str, ...]) -> None:
    """Refuse an output path that has none of `suffixes`; it may be a misplaced recording."""
    if path is not None and path.suffix.lower() not in map(str.lower, suffixes):
        raise bad_input(
            "{path}: the output's name must end in one of {suffixes}.",
            path=path,
            suffixes=", ".join(suffixes),
        )


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn the errors of a path that cannot be written into `InputError`, within the block.

    Such a path is the user's mistake; a full disk is not.
    """
    try:
        yield
    except (
        FileNotFoundError,
        FileExistsError,
        IsADirectoryError,
        NotADirectoryError,
        PermissionError,
    ) as error:
        raise bad_input(
            "{path}: cannot be written: {cause}. Check the path.",
            path=path,
            cause=system_cause(error.strerror),
        ) from error
