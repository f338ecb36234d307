"""Keeps a dictation's document in its file, and converts it."""

import logging
from pathlib import Path

from slukh import InputError
from slukh.formula.document.file import Composer, DocumentFile
from slukh.formula.document.markup import MARKDOWN, MARKUPS, Markup
from slukh.formula.document.word import pandoc, to_word
from slukh.formula.editing.editor import Editor
from slukh.formula.editing.lines import Line
from slukh.formula.language.phrases import Language
from slukh.formula.writing.notation import Notation
from slukh.runtime.messages import bad_input, system_cause, tr
from slukh.runtime.storage import replace_file
from slukh.text.output import check_output, writing

WORD = ".docx"

log = logging.getLogger(__name__)


class Keeper:
    """The files of `--document` and `--export`, if any. `editor` is where dictation had stopped."""

    def __init__(
        self, path: Path | None, export: Path | None, language: Language, notation: Notation
    ) -> None:
        self._file = DocumentFile(path, language, notation) if path else None
        self._notation, self._is_unreadable = notation, False
        self._export, self._exported = export, object()
        if export:
            self._check_export(export)
        found = self._file.changes() if self._file else None
        self.editor = Editor(language, *found or ())

    def check_writing(self) -> None:
        """Raise `InputError` now if the file cannot be written, before anything is dictated."""
        if self._file:
            with writing(self._file.path):
                self._file.path.open("ab").close()

    def _check_export(self, path: Path) -> None:
        """Raise an error now if the document could not be exported to this file."""
        check_output(path, (WORD, *MARKUPS))
        if self._file and path.resolve() == self._file.path.resolve():
            raise bad_input(
                "{path}: this is the document. Name another file for --export.", path=path
            )
        if not path.parent.is_dir():
            raise bad_input("{path}: there is no such folder.", path=path.parent)
        if path.suffix.lower() == WORD:
            pandoc()

    def following_the_file(self, editor: Editor) -> Editor:
        """The editor, or one for the file as it is now, if another program has changed that."""
        try:
            found = self._file.changes() if self._file else None
        except InputError as error:
            if not self._is_unreadable:
                log.warning(tr("%s Nothing is saved until that is mended."), error)
            self._is_unreadable = True
            return editor
        self._is_unreadable = False
        return editor.with_document(*found) if found else editor

    def save(self, editor: Editor, *, is_finished: bool = False) -> None:
        """Write the document. A failure is only a warning, and the next utterance tries again."""
        if self._file and not self._is_unreadable:
            try:
                self._file.save(editor.document, editor.draft, is_finished=is_finished)
            except OSError as error:
                cause = system_cause(error.strerror)
                log.warning(tr("%s: the document was not saved: %s."), self._file.path, cause)

    def converted(self, lines: tuple[Line, ...], suffix: str | None = None) -> bytes:
        """The document as a file with this suffix would hold it; with none, in its own format."""
        own = self._file.composer.markup if self._file else MARKDOWN
        if suffix != WORD:
            return self._text(lines, MARKUPS[suffix] if suffix else own).encode()
        folder = self._file.path.absolute().parent if self._file else Path()
        return to_word(self._text(lines, own), own, folder)

    def export(self, editor: Editor) -> None:
        """Write the file of `--export`, in the format of its name, unless it is current."""
        if (path := self._export) and editor is not self._exported:
            self._exported, data = editor, self.converted(editor.lines, path.suffix.lower())
            with writing(path):
                path.touch()
                replace_file(path.resolve(), data)

    def _text(self, lines: tuple[Line, ...], markup: Markup) -> str:
        if self._file and self._file.composer.markup is markup:
            return self._file.composer.text(lines)
        return Composer(markup, self._notation).text(lines)
