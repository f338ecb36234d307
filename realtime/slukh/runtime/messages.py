"""Messages in the user's language. They are English until an app calls `follow_user`."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from string import Formatter

from slukh.errors import InputError
from slukh.runtime.resources import CATALOGUES

ENGLISH = "en"
# In gettext's order.
_VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")

_catalogue: dict[str, str] = {}
_language = ENGLISH
_is_for_programs = ContextVar("is_for_programs", default=False)


class _Spaced(Formatter):
    """A formatter that groups thousands with spaces, since in Russian 20,000 is twenty."""

    def format_field(self, value: object, format_spec: str) -> str:
        text = format(value, format_spec)
        return text.replace(",", "\N{NO-BREAK SPACE}") if "," in format_spec else text


def tr(text: str, /, **values: object) -> str:
    """The text in the user's language, with any values put in their `{places}`."""
    own = None if _is_for_programs.get() else _catalogue.get(text)
    if not values:
        return own or text
    return _Spaced().vformat(own, (), values) if own else text.format_map(values)


def bad_input(text: str, /, **values: object) -> InputError:
    """An `InputError` with a message that `tr` has translated and filled, to be raised."""
    return InputError(tr(text, **values))


def noted(text: str) -> str:
    """Mark a text for the catalogue, to be given to `tr` when it is shown."""
    return text


_SYSTEM_CAUSES = (
    *(noted("No such file or directory"), noted("Permission denied"), noted("Is a directory")),
    *(noted("Not a directory"), noted("No space left on device"), noted("File exists")),
    *(noted("Read-only file system"), noted("File name too long"), noted("Connection refused")),
    noted("Address already in use"),
)


def system_cause(text: object) -> str:
    """The translation of a system error's text, which Python has in English only."""
    return tr(str(text)) if text in _SYSTEM_CAUSES else str(text)


def socket_cause(error: Exception) -> str:
    """Why a socket failed, without the address and the number that its library adds."""
    number = getattr(error, "errno", None) if type(error).__module__ == "builtins" else None
    # The C library has no words for the errors of Windows's sockets.
    if number and number > 0 and os.name != "nt":
        return system_cause(os.strerror(number))
    return system_cause(str(getattr(error, "strerror", None) or error).rstrip(". "))


@contextmanager
def in_english() -> Iterator[None]:
    """Keep `tr` from translating within a block, for messages that go into JSON."""
    token = _is_for_programs.set(True)
    try:
        yield
    finally:
        _is_for_programs.reset(token)


def is_english() -> bool:
    """Whether `tr` gives English here and now."""
    return _language == ENGLISH or _is_for_programs.get()


def language() -> str:
    """The code of the language that messages are in now, such as `en` or `ru`."""
    return _language


def follow_user() -> None:
    """Switch messages to the user's most wanted language that has a catalogue, or English."""
    known = {ENGLISH, *(path.stem for path in CATALOGUES.glob("*.po"))}
    use_language(next((code for code in _wanted() if code in known), ENGLISH))


def use_language(code: str) -> None:
    """Switch the whole process's messages to the language with this code."""
    global _catalogue, _language  # noqa: PLW0603 - a process has one user
    _catalogue, _language = {}, code
    if code != ENGLISH:
        import polib  # noqa: PLC0415 - English needs none

        entries = polib.pofile(os.fspath(CATALOGUES / f"{code}.po"), encoding="utf-8")
        _catalogue = {entry.msgid: entry.msgstr for entry in entries.translated_entries()}


def _wanted() -> list[str]:
    """Codes of languages, the most wanted first."""
    setting = next(filter(None, map(os.environ.get, _VARIABLES)), None)
    names = setting.split(":") if setting else _of_the_system()
    return [name.replace("-", "_").partition("_")[0].partition(".")[0].lower() for name in names]


def _of_the_system() -> list[str]:
    if sys.platform == "win32":
        import ctypes  # noqa: PLC0415
        import locale  # noqa: PLC0415

        return [locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")]
    if sys.platform == "darwin":
        import plistlib  # noqa: PLC0415

        with suppress(OSError, ValueError, KeyError):
            path = Path.home() / "Library/Preferences/.GlobalPreferences.plist"
            return list(plistlib.loads(path.read_bytes())["AppleLanguages"])
    return []
