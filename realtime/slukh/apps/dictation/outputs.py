"""Where finished formulas go."""

import logging
import os
from collections.abc import Callable
from pathlib import Path

import pyperclip

from slukh import SlukhError
from slukh.desktop.acting import Actor
from slukh.formula.editing.draft import Draft
from slukh.formula.tree import Node
from slukh.formula.writing.latex import to_latex
from slukh.formula.writing.mathml import to_mathml
from slukh.formula.writing.notation import Notation, in_notation
from slukh.formula.writing.plain_text import to_text
from slukh.runtime.messages import noted, system_cause, tr

FORMATS: dict[str, Callable[[Node], str]] = {
    "latex": to_latex,
    "mathml": to_mathml,
    "unicode": to_text,
}
# In log units: how far behind a runner-up may be, to be named.
CLOSE = 2.0
_CLIPBOARD_REMEDY = noted("On Linux, install xclip or wl-clipboard.")

log = logging.getLogger(__name__)


class Outputs:
    """The places that get finished formulas: stdout and, if asked, a file, clipboard or keyboard.

    Each is tried when this is made, so that nothing is dictated into a place that fails.
    """

    def __init__(
        self, form: str, notation: Notation, file: Path | None, *, clipboard: bool, typed: bool
    ) -> None:
        self.notation = notation
        self._write = FORMATS[form]
        self._file = file
        self._clipboard = clipboard
        if file:
            file.open("ab").close()
        if clipboard and not pyperclip.determine_clipboard()[0]:
            raise SlukhError(tr("there is no clipboard. {remedy}", remedy=tr(_CLIPBOARD_REMEDY)))
        self._typist = Actor(live=False) if typed else None
        if self._typist and (lacks := self._typist.prepare({"type"})):
            self._typist.stop()
            raise SlukhError(lacks[0])

    def emit(self, formula: Node, *, wanted: bool = True) -> None:
        """Write a formula to each output, in the chosen format and notation.

        One that was cut short (not `wanted`) is kept, but neither typed nor put on the clipboard.
        """
        text = self._written(formula)
        try:
            if self._file:
                _append(self._file, text)
        except OSError as error:
            log.warning(
                tr("%s: the formula was not written: %s."), self._file, system_cause(error.strerror)
            )
        print(text, flush=True)
        if wanted and self._typist:
            self._typist.type("dictation", text)
        if wanted and self._clipboard:
            try:
                pyperclip.copy(text)
            except pyperclip.PyperclipException:
                log.warning(tr("the formula was not copied. %s"), tr(_CLIPBOARD_REMEDY))

    def name_the_runner_up(self, draft: Draft) -> None:
        """Name a line's second reading on standard error, if it is close and none was chosen."""
        best, *others = draft.readings
        is_chosen = any(word.chosen for word in draft.words)
        if others and not is_chosen and others[0].cost - best.cost < CLOSE:
            other, phrase = self._written(others[0].tree), draft.language.phrase_for("swap")
            log.warning(
                "%s", tr("or {other}; for that, add «{phrase}».", other=other, phrase=phrase)
            )

    def _written(self, formula: Node) -> str:
        return self._write(in_notation(formula, self.notation))

    def close(self) -> None:
        """Wait for any typing to finish, and stop the thread that types."""
        if self._typist:
            self._typist.finish()


def _append(path: Path, line: str) -> None:
    """Append text to a file on a line of its own, and flush it to the disk before returning."""
    with path.open("a+b") as file:
        if file.seek(0, os.SEEK_END):
            file.seek(-1, os.SEEK_END)
            file.write(b"" if file.read(1) == b"\n" else b"\n")
        file.write(f"{line}\n".encode())
        file.flush()
        os.fsync(file.fileno())
