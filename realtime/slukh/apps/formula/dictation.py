"""One sitting: words and events in, formulas out, and a picture of where things stand."""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from slukh import Command, Event
from slukh.apps.formula import hearing
from slukh.apps.formula.editor import Editor, Refused
from slukh.apps.formula.language import Language
from slukh.apps.formula.tree import Row
from slukh.apps.wording import REASONS

SHOWN_FORMULAS = 20


@dataclass(frozen=True)
class View:
    formula: Row
    heard: str
    """The last utterance."""
    words: str
    """All that the formula is made of."""
    notes: tuple[str, ...]
    """Refusals, and any question."""
    finished: tuple[Row, ...]


class Dictation:
    def __init__(self, language: Language, emit: Callable[[Row], None]) -> None:
        self.editor = Editor(language)
        self._emit = emit
        self._finished: deque[Row] = deque(maxlen=SHOWN_FORMULAS)

    def say(self, words: list[str]) -> View:
        notes = self._settle(outcome for word in words for outcome in self.editor.say(word))
        return self.view(" ".join(words), notes)

    def hear(self, event: Event) -> View:
        if not isinstance(event, Command):
            reason = (
                "not understood" if event.reason == "not_in_vocabulary" else REASONS[event.reason]
            )
            return self.view("", [f"{reason}; say it again."])
        words, outcomes = hearing.take(self.editor, event)
        return self.view(" ".join(words), self._settle(outcomes))

    def view(self, heard: str = "", notes: Iterable[str] = ()) -> View:
        editor, questions = self.editor, []
        if doubt := editor.doubt:
            swap = next(p for p, s in editor.language.phrases.items() if s.kind == "swap")
            chosen, rival = doubt.chosen.symbol.sign, doubt.rival.symbol.sign
            questions.append(f"{chosen} or {rival}? For {rival}, say «{' '.join(swap)}».")
        words = [word for token in editor.tokens for word in token.words] + [*editor.pending]
        said = " ".join(words) + " …" * bool(editor.pending)
        return View(editor.tree, heard, said, (*notes, *questions), tuple(self._finished))

    def _settle(self, outcomes: Iterable[Refused | Row]) -> list[str]:
        notes = []
        for outcome in outcomes:
            if isinstance(outcome, Refused):
                notes.append(str(outcome))
            else:
                self._emit(outcome)
                self._finished.append(outcome)
        return notes
