"""Reads users' text files, in any usual encoding. All of them are read through here."""

import codecs
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from textwrap import dedent

from slukh.runtime.messages import system_cause
from slukh.text.codepages import code_page_of
from slukh.text.places import Place

LARGEST_FILE_BYTES = 4 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_LINE_END = re.compile("\r*\n|[\r\x85\u2028\u2029\f\v]")
_ODD_SPACE = re.compile("[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]")
# Soft hyphens, zero-width and direction marks, and the end-of-file byte of DOS.
_INVISIBLE = re.compile("[\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff\x1a]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f]")
# What stands around text that was copied from a web page or a chat.
_CODE_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)
_UTF8_CYRILLIC = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){2,}")

Stamps = dict[Path, tuple[int, int] | None]
"""The modification time and size of some files; None for one that cannot be reached."""


def read_text(path: Path) -> str:
    """Decode a file in any usual encoding, and clean it."""
    return _CODE_FENCE.sub("", clean(verbatim_text(read_bytes(path), str(path))[0]))


def given_text(text: str, name: str) -> str:
    """A program's string, checked and cleaned as a file's text is, and dedented."""
    data = _within_limit(text.encode(errors="surrogatepass"), Place(name))
    return _CODE_FENCE.sub("", dedent(clean(verbatim_text(codecs.BOM_UTF8 + data, name)[0])))


def read_bytes(path: Path) -> bytes:
    """A text file's bytes; `InputError` if it cannot be read, or is too large."""
    place = Place(str(path))
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE_BYTES + 1)
    except OSError as error:
        raise place.error(
            "cannot be read: {cause}. Check the path.", cause=system_cause(error.strerror)
        ) from error
    return _within_limit(data, place)


def _within_limit(data: bytes, place: Place) -> bytes:
    if len(data) > LARGEST_FILE_BYTES:
        raise place.error(
            "is over the limit of {most} MB for a text file.", most=LARGEST_FILE_BYTES >> 20
        )
    return data


def verbatim_text(data: bytes, name: str) -> tuple[str, str]:
    """A file's text with nothing cleaned but a byte order mark, and a codec that writes it back."""
    text, codec = _decode(data, name)
    if _CONTROL.search(cleaned := clean(text)) or cleaned.startswith("{\\rtf"):
        raise Place(name).error("is not plain text. Save it as a text file, in UTF-8.")
    return text, codec


def decode_output(data: bytes) -> str:
    """The clean text of what a program wrote, in UTF-8 or, as on Windows, in a Russian code page.

    It may be a piece that begins or ends inside a letter.
    """
    text = data.decode(errors="ignore")
    is_utf8 = len(text.encode()) == len(data) or _is_mostly_utf8(data)
    return clean(text if is_utf8 else data.decode(code_page_of(data), "replace"))


def clean(text: str) -> str:
    """Remove the differences that nobody can see: line ends, kinds of space, decomposed letters."""
    text = _ODD_SPACE.sub(" ", _INVISIBLE.sub("", _LINE_END.sub("\n", text)))
    return unicodedata.normalize("NFC", text)


def _decode(data: bytes, name: str) -> tuple[str, str]:
    declared = next((code for mark, code in _MARKS if data.startswith(mark)), _bare_utf16(data))
    try:
        return data.decode(declared or "utf-8"), declared or "utf-8"
    except UnicodeDecodeError as error:
        if declared or _is_mostly_utf8(data):
            place = Place(name, data.count(b"\n", 0, error.start) + 1)
            raise place.error(
                "the text is damaged, or mixes two encodings. Retype the line and save as UTF-8."
            ) from error
    return data.decode(page := code_page_of(data), "replace"), page


def _is_mostly_utf8(data: bytes) -> bool:
    """Whether too much of some data is Cyrillic in UTF-8 for it to be in a code page."""
    high_bytes = len(data) - len(data.decode("ascii", "ignore"))
    return sum(map(len, _UTF8_CYRILLIC.findall(data))) > high_bytes / 4


def _bare_utf16(data: bytes) -> str | None:
    """The codec of UTF-16 text with no byte order mark; None for other data.

    In UTF-16, every other byte of Latin or Cyrillic text is 0 or 4.
    """
    for code, high in (("utf-16-le", data[1::2]), ("utf-16-be", data[::2])):
        if high.count(0) + high.count(4) > 0.7 * len(high):
            return code
    return None


def stamps_of(files: Iterable[Path]) -> Stamps:
    """The stamp of each file as it is now."""
    stamps: Stamps = dict.fromkeys(files)
    for file in stamps:
        with suppress(OSError):
            stamps[file] = (status := file.stat()).st_mtime_ns, status.st_size
    return stamps
