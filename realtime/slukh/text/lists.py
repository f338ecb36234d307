"""Lists of recordings: a table with a header, as a spreadsheet saves it."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from slukh.text.files import read_text
from slukh.text.places import Place

_DELIMITERS = "\t;,"


@dataclass(frozen=True)
class Row:
    """One row of a list: a recording's path, and the text that is said in it."""

    place: Place
    file: Path
    text: str
    reference: Path | None
    """A file of reference labels, from the optional column of that name."""


def read_list(path: Path) -> list[Row]:
    """The rows of a table of recordings, separated by tabs, semicolons or commas.

    The columns `file` and `text` may stand in any order, among others and under a title.
    """
    lines = read_text(path).split("\n")
    for skipped, line in enumerate(lines[:100]):
        for delimiter in _DELIMITERS:
            header = [cell.strip(" \"'").lower() for cell in line.split(delimiter)]
            if {"file", "text"} <= set(header):
                return _rows(path, lines[skipped + 1 :], skipped + 2, header, delimiter)
    raise Place(str(path), 1).error("the first row must name the columns `file` and `text`.")


def _rows(path: Path, lines: list[str], first: int, header: list[str], delimiter: str) -> list[Row]:
    rows = []
    for number, line in _records(lines, first, delimiter):
        place = Place(str(path), number)
        if line.lstrip().startswith("#") or not line.strip(" " + delimiter):
            continue
        cells = _cells(line, delimiter, place)
        # A text in the last column may hold the delimiter without being quoted.
        if len(cells) > len(header) and header[-1] == "text":
            cells[len(header) - 1 :] = [" ".join(cells[len(header) - 1 :])]
        row = {name: cell.strip() for name, cell in zip(header, cells, strict=False)}
        if not row.get("file") or not row.get("text"):
            raise place.error("the row needs both a file and a text. Fill it in or remove it.")
        reference = _locate(row["reference"], path) if row.get("reference") else None
        rows.append(Row(place, _locate(row["file"], path), row["text"], reference))
    if not rows:
        raise Place(str(path)).error("lists no recordings.")
    return rows


def _records(lines: list[str], first: int, delimiter: str) -> Iterator[tuple[int, str]]:
    """Each line and its number. A quoted cell that runs over several lines is joined into one."""
    cell = re.compile(
        rf'(?:(?<={delimiter})|^)"(?:[^"{delimiter}]|"")*"(?={delimiter}|$)', re.MULTILINE
    )
    text = cell.sub(lambda match: match[0].replace("\n", "\r"), "\n".join(lines))
    for line in text.split("\n"):
        yield first, line.replace("\r", " ")
        first += 1 + line.count("\r")


def _cells(line: str, delimiter: str, place: Place) -> list[str]:
    try:
        return next(csv.reader(io.StringIO(line), delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise place.error("cannot be read as a row: {error}.", error=error) from error


def _locate(name: str, listing: Path) -> Path:
    """The path of a file that a list names, from the list's folder.

    A list written on Windows has backslashes in its paths.
    """
    as_written = listing.parent / name
    return as_written if as_written.exists() else listing.parent / name.replace("\\", "/")
