"""Where in a user's file something stands, for messages that say so."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

from slukh.errors import InputError
from slukh.runtime.messages import is_english, tr

_LONGEST_QUOTE = 60
_MOST_CHOICES = 12


@dataclass(frozen=True, slots=True)
class Place:
    """A file and any line in it, counted from 1, as a message names them."""

    file: str
    line: int | None = None

    def __str__(self) -> str:
        return (
            self.file
            if self.line is None
            else tr("{file}, line {line}", file=self.file, line=self.line)
        )

    def error(self, text: str, /, **values: object) -> InputError:
        """The same as `bad_input`, with this place before the message."""
        return InputError(f"{self}: {tr(text, **values)}")


def quote(text: str) -> str:
    """Show a user's text in a message: short, on one line, with no control characters."""
    shown = repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…")
    return shown if is_english() else f"«{shown[1:-1]}»"


def suggest(wrong: str, choices: Iterable[str], form: str = "{}") -> str:
    """A sentence that offers the nearest choice, or lists them, with a space before it."""
    known = list(choices)
    if nearest := get_close_matches(wrong[:_LONGEST_QUOTE], known[:5000], n=1, cutoff=0.6):
        return tr(" Did you mean {nearest}?", nearest=form.format(nearest[0]))
    if 0 < len(known) <= _MOST_CHOICES:
        return tr(
            " Choose from: {value}.", value=", ".join(form.format(choice) for choice in known)
        )
    return ""
