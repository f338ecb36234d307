"""The state of a dictation: words and events go in; finished formulas and views come out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from slukh.events import Command, Event
from slukh.formula.editing.cursor import with_cursor
from slukh.formula.editing.editor import CHOICES, Editor
from slukh.formula.editing.lines import Document
from slukh.formula.editing.refusals import RefusedError
from slukh.formula.language.phrases import Language
from slukh.formula.language.tokens import Word
from slukh.formula.listening.rescoring import n_best_words
from slukh.formula.tree import Row
from slukh.runtime.messages import tr
from slukh.wording import describe_reason

# A flowing run may be as long as any utterance can be.
LONGEST_RUN_S = 20


@dataclass(frozen=True)
class Other:
    """An alternative reading of the formula, which the user may choose instead of the one shown."""

    number: int
    phrase: str
    """The phrase that chooses it."""
    tree: Row


@dataclass(frozen=True)
class View:
    """A snapshot of a dictation, for the terminal and the preview page to show."""

    formula: Row
    """The formula in progress, with the cursor in it."""
    others: tuple[Other, ...]
    heard: str
    """The last utterance."""
    words: str
    """All the words of the formula in progress; `|` marks the cursor, `…` an unfinished phrase."""
    notes: tuple[str, ...]
    document: Document
    asleep: bool


class Dictation:
    """Feeds utterances to an `Editor`, and passes each finished formula to `emit`."""

    def __init__(
        self, language: Language, emit: Callable[[Row], None], editor: Editor | None = None
    ) -> None:
        self.editor = editor or Editor(language)
        self.missed = 0
        """How many utterances were not taken, since this formula was begun."""
        self.misses = 0
        """How many utterances in a row were not taken, since the last one that was."""
        self._emit = emit

    def say(self, words: Sequence[Word]) -> View:
        """Apply the words of one utterance; if they are refused, the view has a note saying why."""
        heard = " ".join(word.text for word in words)
        try:
            editor = self.editor.after([replace(words[0], paused=True), *words[1:]])
        except RefusedError as refusal:
            return self._miss(
                heard, tr("{refusal}. None of «{heard}» was taken.", refusal=refusal, heard=heard)
            )
        return self.adopt(editor, heard)

    def hear(self, event: Event) -> View:
        """Apply a recognizer's event: a command is rescored and said, a rejection is a miss.

        While the editor is asleep, a rejection is ignored.
        """
        if isinstance(event, Command):
            return self.say(n_best_words(self.editor, event))
        if self.editor.asleep:
            return self.view()
        reason = (
            tr("not understood")
            if event.reason == "not_in_vocabulary"
            else describe_reason(event.reason)
        )
        return self._miss("", tr("{reason}; say it again.", reason=reason))

    def choose(self, number: int) -> View:
        """Switch to the reading of this number, from 0; a refusal becomes a note in the view."""
        try:
            return self.adopt(self.editor.choosing(number))
        except RefusedError as refusal:
            return self.view("", [f"{refusal}."])

    def view(self, heard: str = "", notes: Sequence[str] = ()) -> View:
        """A snapshot of the present state, with the last utterance's text and any notes."""
        editor, draft = self.editor, self.editor.draft
        others = tuple(
            Other(number, editor.language.phrase_for(CHOICES[number]), reading.tree)
            for number, reading in enumerate(draft.readings)
            if number != draft.shown
        )
        is_at_end = draft.cursor == len(draft.words)
        said = [word.text for word in draft.words]
        pending = [word.text for word in editor.pending]
        said[draft.cursor : draft.cursor] = (
            pending + ["…"] * bool(pending) + ["|"] * (not is_at_end)
        )
        formula = with_cursor(draft.reading.opened, draft.cursor, is_at_end=is_at_end)
        return View(
            formula, others, heard, " ".join(said), tuple(notes), editor.document, editor.asleep
        )

    def adopt(self, editor: Editor, heard: str = "") -> View:
        """Make `editor` the current one, and emit the formulas that its last utterance finished."""
        self.editor, self.misses = editor, 0
        for draft in editor.finished:
            self._emit(draft.reading.tree)
            self.missed = 0
        return self.view(heard, [f"{note}." for note in (*editor.warnings, *editor.notes)])

    def _miss(self, heard: str, note: str) -> View:
        self.missed, self.misses = self.missed + 1, self.misses + 1
        return self.view(heard, [note])
