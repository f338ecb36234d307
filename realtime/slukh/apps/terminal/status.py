"""Exit statuses, and messages on standard error."""

import logging
import sys

from slukh.runtime.messages import system_cause, tr
from slukh.text.output import printable

FAILURE, BAD_INPUT = 1, 2


def complain(message: str) -> None:
    """Print `slukh: message` on standard error, be it an error or a notice."""
    print(f"slukh: {printable(message)}", file=sys.stderr)


class Notices(logging.Handler):
    """A `logging.Handler` that prints each record through `complain`.

    It looks standard error up each time, because a live display takes it over.
    """

    def emit(self, record: logging.LogRecord) -> None:
        complain(record.getMessage())


def words_for(error: Exception) -> str:
    """One of Slukh's own errors or the system's, as a sentence for the user."""
    if not isinstance(error, OSError):
        return str(error)
    return f"{error.filename or tr('the system')}: {system_cause(error.strerror or error)}."
