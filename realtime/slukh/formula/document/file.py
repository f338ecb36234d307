"""A document's file, which other programs may edit between two utterances."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from weakref import WeakKeyDictionary

from slukh.errors import InputError
from slukh.formula.document.markup import NEWLINE, Markup, markup_of
from slukh.formula.editing.draft import Draft
from slukh.formula.editing.lines import MOST_LINES, Document, Line, Source
from slukh.formula.editing.reading_back import reading_as
from slukh.formula.language.phrases import Language
from slukh.formula.language.typed import typed_text, utterances_of
from slukh.formula.writing.notation import Notation
from slukh.runtime.messages import bad_input
from slukh.runtime.storage import replace_file
from slukh.text.files import read_bytes, verbatim_text

# The comment under a line that is not finished. It holds the format's version and the line's words.
_UNFINISHED = "slukh 1: {}"
_COMMENT = re.compile(rf"(?:^|{NEWLINE})(?:<!--|%) slukh 1: (.*?)(?: -->)?(?=[\r\n]|$)")


class Composer:
    """Joins lines into the text of a document. Each line is written once, and then remembered."""

    def __init__(self, markup: Markup, notation: Notation) -> None:
        self.markup, self._notation = markup, notation
        self.head, self.tail, self.newline = markup.head, markup.tail, "\n"
        self.keeps_sources = False
        """Whether the lines from a file are in this markup, and so are written as they stand."""
        self._texts = WeakKeyDictionary[Line, str]()

    def text_of(self, line: Line) -> str:
        """A line as a paragraph of the file."""
        if (text := self._texts.get(line)) is None:
            kept = line.source.text if line.source and self.keeps_sources else None
            text = self._texts[line] = kept or self.markup.written(line.pieces(self._notation))
        return text

    def text(self, lines: Iterable[Line], comments: dict[Line, str] | None = None) -> str:
        """The whole file, with a comment under each of some lines."""
        parts, blank = [self.head], 2 * self.newline
        for line in lines:
            parts.append(self.text_of(line))
            if comments and line in comments:
                parts += self.newline, self.markup.comment.format(comments[line])
            parts.append((self.keeps_sources and line.source and line.source.gap) or blank)
        return "".join(parts[:-1] or parts) + self.tail


class DocumentFile:
    """Reads and writes one document. Whatever was not dictated goes back byte for byte."""

    def __init__(self, path: Path, language: Language, notation: Notation) -> None:
        self.path, self._language = path, language
        self.composer = Composer(markup_of(path), notation)
        self.composer.keeps_sources = True
        self._data, self._codec = b"", "utf-8"
        self._lines: tuple[Line, ...] = ()

    def changes(self) -> tuple[Document, Draft | None] | None:
        """The document and its unfinished line, if the file is not as it was last read or written.

        A file that has gone or is empty, as one is while an editor saves it, is no change.
        """
        data = read_bytes(self.path) if self.path.exists() else b""
        if data == self._data or not data.strip():
            self._data = data
            return None
        text, codec = verbatim_text(data, str(self.path))
        head, sources, tail = self.composer.markup.split(text)
        if len(sources) > MOST_LINES:
            raise bad_input(
                "{path}: is over the limit of {most:,} lines.", path=self.path, most=MOST_LINES
            )
        newline = first[0] if (first := re.search(NEWLINE, text)) else "\n"
        found = self._document(sources)
        self.composer.head, self.composer.tail, self.composer.newline = head, tail, newline
        if not sources:
            self.composer.head = head.rstrip() + 2 * newline * bool(head.strip())
            self.composer.tail = newline * (2 if tail else 1) + tail
        self._data, self._codec = data, codec
        return found

    def save(self, document: Document, draft: Draft, *, is_finished: bool = False) -> None:
        """Write the document with its line in progress, so that a kill leaves this or the last."""
        current = document.line_for(draft)
        self._lines = document.with_line(current)
        comments = {}
        if current and current is not document.opened and not is_finished:
            words = typed_text(draft.words, self._language).replace("--", "-")
            comments[current] = _UNFINISHED.format(words)
        text = self.composer.text(self._lines, comments)
        try:
            data = text.encode(self._codec)
        except UnicodeEncodeError:
            data = text.encode(codec := "utf-8")
            self._codec = codec
        if data != self._data:
            replace_file(self.path.resolve(), data)
            self._data = data

    def _document(self, sources: list[Source]) -> tuple[Document, Draft | None]:
        """The document of a file's lines. Those that were dictated in this run keep their words."""
        drafts = {self.composer.text_of(line): line.draft for line in self._lines}
        lines, unfinished = list[Line](), None
        for source, words in self._without_comments(sources):
            if words:
                unfinished = len(lines), words, source
            lines.append(Line(drafts.get(source.text), source))
        document = Document(tuple(lines), len(lines))
        if unfinished:
            place, words, source = unfinished
            empty = Draft.empty(self._language, replace(document, place=place).usage)
            with suppress(InputError):
                said = [word for one in utterances_of(words, self._language) for word in one]
                if draft := reading_as(source.pieces, said, empty):
                    return document.without(place), draft
        return document, None

    def _without_comments(self, sources: list[Source]) -> Iterator[tuple[Source, str]]:
        """Each line without Slukh's own comment, and the words in that."""
        for source in sources:
            if not (found := _COMMENT.search(source.text)):
                yield source, ""
            elif text := _COMMENT.sub("", source.text).strip():
                yield Source(text, self.composer.markup.pieces(text), source.gap), found[1]
