"""One session: words and events in, formulas out, and a picture of where things stand."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from slukh.events import Command, Event
from slukh.formula.editing.cursor import with_cursor
from slukh.formula.editing.editor import CHOICES, Editor
from slukh.formula.editing.refusals import RefusedError
from slukh.formula.language.phrases import Language
from slukh.formula.language.tokens import Word
from slukh.formula.listening.rescoring import n_best_words
from slukh.formula.tree import Row
from slukh.runtime.messages import tr
from slukh.wording import describe_reason

SHOWN_FORMULAS = 200


@dataclass(frozen=True)
class Other:
    """A reading that is not the one taken."""

    number: int
    phrase: str
    """What to say for it."""
    tree: Row


@dataclass(frozen=True)
class View:
    formula: Row
    """With the cursor in it."""
    others: tuple[Other, ...]
    heard: str
    """The last utterance."""
    words: str
    """All that the formula is made of."""
    notes: tuple[str, ...]
    finished: tuple[Row, ...]
    asleep: bool


class Dictation:
    def __init__(self, language: Language, emit: Callable[[Row], None]) -> None:
        self.editor = Editor(language)
        self.missed = 0
        """How many utterances were not taken, since this formula was begun."""
        self.misses = 0
        """The same, since the last one that was."""
        self._emit = emit
        self._finished: deque[Row] = deque(maxlen=SHOWN_FORMULAS)

    def say(self, words: Sequence[Word]) -> View:
        """One utterance."""
        heard = " ".join(word.text for word in words)
        try:
            editor = self.editor.after([replace(words[0], paused=True), *words[1:]])
        except RefusedError as refusal:
            return self._miss(
                heard, tr("{refusal}. None of «{heard}» was taken.", refusal=refusal, heard=heard)
            )
        return self.adopt(editor, heard)

    def hear(self, event: Event) -> View:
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
        try:
            return self.adopt(self.editor.choosing(number))
        except RefusedError as refusal:
            return self.view("", [f"{refusal}."])

    def view(self, heard: str = "", notes: Sequence[str] = ()) -> View:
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
        finished = tuple(self._finished)
        return View(formula, others, heard, " ".join(said), tuple(notes), finished, editor.asleep)

    def adopt(self, editor: Editor, heard: str = "") -> View:
        self.editor, self.misses = editor, 0
        for reading in editor.finished:
            self._emit(reading.tree)
            self._finished.append(reading.tree)
            self.missed = 0
        return self.view(heard, [f"{warning}." for warning in editor.warnings])

    def _miss(self, heard: str, note: str) -> View:
        self.missed, self.misses = self.missed + 1, self.misses + 1
        return self.view(heard, [note])
