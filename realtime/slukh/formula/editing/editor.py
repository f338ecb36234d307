"""Takes utterances, each whole or not at all, and carries out the editing phrases among them."""

import copy
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Self

from slukh.formula.editing.draft import Draft
from slukh.formula.editing.finding import nearest, spans_of
from slukh.formula.editing.line_edits import LINE_EDITS, Step, finish, go_to, leading_number
from slukh.formula.editing.lines import Document, Line
from slukh.formula.editing.refusals import RefusedError, need
from slukh.formula.editing.symbol_edits import replaced, stepped, without_symbol
from slukh.formula.language.phrases import Language
from slukh.formula.language.tokens import Word
from slukh.runtime.messages import tr

REMEMBERED = 100
CHOICES = ("keep", "swap", "third")
"""The kinds of the phrases that choose the first, second and third reading."""

Words = tuple[Word, ...]


class Editor:
    """An immutable editing state: the document, the line in progress, and their undo history.

    `after` gives another editor. The fields hold only what cannot change, so copies may share them.
    """

    def __init__(
        self, language: Language, document: Document | None = None, draft: Draft | None = None
    ) -> None:
        self.language, self.document = language, document or Document()
        self.draft = draft or Draft.empty(language, self.document.usage)
        self.pending: Words = ()
        """The last words, if they are only the beginning of a phrase."""
        self.asleep = self.has_quit = False
        self.finished: tuple[Draft, ...] = ()
        self.warnings: tuple[str, ...] = ()
        self.notes: tuple[str, ...] = ()
        """What the last utterance finished, what it was warned of, and what else it did."""
        self._steps: tuple[Step, ...] = ()
        """The document and the draft before each change of the lines."""
        self._deleted_at: Draft | None = None
        self._earlier: tuple[Draft, ...] = ()
        """The draft before each utterance that changed it."""
        self._undone: tuple[Draft, ...] = ()
        self._cleared: Draft | None = None
        self._warned_of: Draft | None = None

    @property
    def lines(self) -> tuple[Line, ...]:
        """All the document's lines, with the one in progress if it has any words."""
        return self.document.with_line(self.document.line_for(self.draft))

    @property
    def awaits_text(self) -> bool:
        """Whether «текст» has been said by itself, so that the next utterance is free text."""
        return tuple(word.key for word in self.pending) in self.language.phrases_for("text")

    def with_document(self, document: Document, draft: Draft | None) -> Self:
        """A new editor for a document that was changed elsewhere, with nothing to take back."""
        editor = type(self)(self.language, document, draft)
        editor.asleep, editor.pending = self.asleep, self.pending
        return editor

    def after(self, utterance: Sequence[Word]) -> Self:
        """A new editor with the whole utterance applied; raises `RefusedError` if it cannot be.

        A pending phrase that the utterance does not complete is dropped, with a warning.
        """
        try:
            return self._after((*self.pending, *utterance))
        except RefusedError:
            if not self.pending:
                raise
        editor, dropped = self._after(tuple(utterance)), " ".join(w.text for w in self.pending)
        editor.warnings = (tr("«{dropped}» was left unfinished", dropped=dropped), *editor.warnings)
        return editor

    def choosing(self, number: int) -> Self:
        """A new editor that shows reading `number`, from 0.

        The same as saying «второй вариант», but that a pending phrase is kept.
        """
        editor = copy.copy(self)
        editor.finished = editor.warnings = editor.notes = ()
        editor._choose(number)
        return editor

    def _after(self, words: Words) -> Self:
        editor = copy.copy(self)
        editor.pending = editor.finished = editor.warnings = editor.notes = ()
        editor._earlier = (*self._earlier[-REMEMBERED:], self.draft)
        for edit, phrase, rest in _runs(words, self.language):
            if editor.asleep and edit != "wake":
                continue
            editor._take(edit, phrase, rest)
        if editor._earlier and editor._earlier[-1].words == editor.draft.words:
            editor._earlier = editor._earlier[:-1]
        return editor

    def _take(self, edit: str, phrase: Words, rest: Words) -> None:
        """Carry out an editing phrase, if there is one, and take the words up to the next."""
        if edit == "undo" and self.pending:
            self.pending = ()
        elif self.pending:
            raise RefusedError(tr("«{pending}» is no whole phrase", pending=_said(self.pending)))
        elif edit in {"replace", "replace_all"}:
            with self._in_a_line():
                self._replace(phrase, rest, everywhere=edit == "replace_all")
            return
        elif edit in LINE_EDITS:
            rest = self._edit_lines(edit, phrase, rest)
        elif edit == "text":
            need(not rest or rest[0].is_prose, tr("the text was not understood"))
            self.pending = () if rest else phrase
        elif edit in {"before", "after"}:
            rest = self._go_to(phrase, rest, side=edit == "after")
        elif edit:
            self._edit(edit)
        if rest and not self.asleep:
            self._insert(rest)

    def _insert(self, words: Words) -> None:
        cursor = self.draft.cursor
        try:
            self.draft, self._undone = self.draft.spliced(cursor, cursor, words), ()
        except RefusedError:
            for place in range(max(len(words) - self.language.longest, 0), len(words)):
                kinds = self.language.beginnings.get(
                    tuple(word.key for word in words[place:]), set()
                )
                with suppress(RefusedError):
                    draft = (
                        self.draft.spliced(cursor, cursor, words[:place])
                        if place and kinds
                        else self.draft
                    )
                    if not kinds.isdisjoint(self.language.edits) or draft.may_begin(kinds):
                        self.draft, self.pending = draft, words[place:]
                        return
            raise

    def _edit(self, edit: str) -> None:
        draft = self.draft
        match edit:
            case "sleep" | "wake":
                self.asleep = edit == "sleep"
            case "quit" | "close_text":
                self.has_quit = edit == "quit"
            case "undo" | "undo_utterance" if self._steps and self._is_untouched:
                self._enter(self._steps[-1])
                self._steps = self._steps[:-1]
            case "undo" | "undo_utterance":
                self.draft = self._without_symbol() if edit == "undo" else self._without_utterance()
                self._undone = (*self._undone, draft)
            case "redo":
                need(self._undone, tr("nothing was taken back"))
                self.draft, self._undone = self._undone[-1], self._undone[:-1]
            case "clear":
                need(draft.words, tr("the formula is empty"))
                self.draft = Draft.empty(self.language, draft.context.usage)
                self._cleared, self._undone = draft, ()
            case "done":
                self._finish()
            case _ if edit in CHOICES:
                with self._in_a_line():
                    self._choose(CHOICES.index(edit))
            case _:
                self.draft = draft.moved(stepped(draft, edit))

    def _choose(self, number: int) -> None:
        need(self.draft.words, tr("the formula is empty"))
        need(number < len(self.draft.readings), tr("there is no such reading"))
        self.draft = self.draft.choosing(number)

    def _finish(self) -> None:
        is_at_end = self.document.place == len(self.document.lines) and not self.document.opened
        need(self.draft.words or not is_at_end, tr("the formula is empty"))
        if self.draft.words and self.draft.reading.has_hole and self._warned_of is not self.draft:
            again = self.language.phrase_for("done")
            self.warnings += (
                tr("the formula has a hole; fill it, or say «{again}» again", again=again),
            )
            self._warned_of = self.draft
            return
        self._step(finish(self.document, self.draft))

    def _edit_lines(self, edit: str, phrase: Words, rest: Words) -> Words:
        """Go to a line, or delete, insert or copy one; return the words after its number."""
        number, size = leading_number(rest, self.language)
        if edit == "line" and number is None:
            need(not rest, tr("«{said}» needs a number", said=_said(phrase)))
            self.pending = phrase
            return ()
        self._step(step := LINE_EDITS[edit](self.document, self.draft, number))
        if step.deleted:
            facts = {"number": step.deleted, "undo": self.language.phrase_for("undo")}
            self.notes += (tr("line {number} is deleted; «{undo}» restores it", **facts),)
            self._deleted_at = self.draft
        return rest[size:]

    @contextmanager
    def _in_a_line(self) -> Iterator[None]:
        """A block that edits the line in progress or, while that is empty, the line before it."""
        here = Step(self.document, self.draft)
        if self.draft.words or not self.document.place:
            yield
            return
        self._enter(go_to(self.document, self.draft, None))
        yield
        step = finish(self.document, self.draft)
        self._enter(here)
        if not self.pending:
            self._step(step._replace(document=replace(here.document, lines=step.document.lines)))

    @property
    def _is_untouched(self) -> bool:
        """Whether «отмена» now means the last change of the lines, and not a symbol."""
        return self.draft is self._deleted_at or not (self.draft.words or self._cleared)

    def _step(self, step: Step) -> None:
        """Change the lines in a way that «отмена» takes back."""
        before = Step(self.document, self.draft.without_beams())
        self._steps = (*self._steps[-REMEMBERED:], before)
        self.finished += (step.finished,) if step.finished else ()
        self._enter(step)

    def _enter(self, step: Step) -> None:
        self.document = step.document
        self.draft = step.draft or Draft.empty(self.language, step.document.usage)
        self._cleared = self._deleted_at = None
        self._earlier, self._undone = (self.draft,), ()

    def _without_symbol(self) -> Draft:
        """The draft without its last symbol; or, if it was just cleared, as it was before that."""
        return (not self.draft.words and self._cleared) or without_symbol(self.draft)

    def _without_utterance(self) -> Draft:
        """The draft as it was before this utterance, or before the last if this changed nothing."""
        earlier = self._earlier
        if earlier and earlier[-1].words == self.draft.words:
            earlier = earlier[:-1]
        need(earlier, tr("there is nothing to take back"))
        self._earlier = earlier
        return earlier[-1]

    def _go_to(self, phrase: Words, rest: Words, *, side: bool) -> Words:
        """Move the cursor before the named symbol, or after it if `side`; return the words left."""
        if not rest:
            self.pending = phrase
            return ()
        for size in range(min(len(rest), self.language.longest), 0, -1):
            if spans := spans_of(rest[:size], self.draft):
                self.draft = self.draft.moved(nearest(spans, self.draft.cursor)[side])
                return rest[size:]
        raise RefusedError(tr("the formula has no «{rest}»", rest=_said(rest[:1])))

    def _replace(self, phrase: Words, rest: Words, *, everywhere: bool) -> None:
        """Carry out «замени … на …», or leave it pending if its second half is not said yet.

        «замени умножить на на плюс» is cut where both halves make sense.
        """
        by = self.language.phrase_for("by")
        cuts = [place for place in range(1, len(rest) - 1) if rest[place].key == by]
        refusal = RefusedError(
            tr("the formula has no «{rest}»", rest=_said(rest[: min(cuts, default=len(rest))]))
        )
        if not cuts:
            named = rest[:-1] if rest and rest[-1].key == by else rest
            if named and not spans_of(named, self.draft):
                raise refusal
            self.pending = (*phrase, *rest)
            return
        for cut in reversed(cuts):
            if spans := spans_of(rest[:cut], self.draft):
                try:
                    chosen = spans if everywhere else [nearest(spans, self.draft.cursor)]
                    self.draft, self._undone = replaced(self.draft, chosen, rest[cut + 1 :]), ()
                    return
                except RefusedError as error:
                    refusal = error
        raise refusal


def _runs(words: Words, language: Language) -> Iterator[tuple[str, Words, Words]]:
    """Split the words at editing phrases, into (its kind, its words, the words after it).

    The first run may have no editing phrase.
    """
    edit, first, start, place = "", 0, 0, 0
    keys = tuple(word.key for word in words)
    while place < len(words):
        ends = range(min(place + language.longest, len(words)), place, -1)
        end = next((end for end in ends if keys[place:end] in language.phrases), place + 1)
        kinds = [symbol.kind for symbol in language.phrases.get(keys[place:end], ())]
        if found := next((kind for kind in kinds if kind in language.edits), ""):
            if edit or start < place:
                yield edit, words[first:start], words[start:place]
            edit, first, start = found, place, end
        place = end
    yield edit, words[first:start], words[start:]


def _said(words: Words) -> str:
    return " ".join(word.text for word in words)
