"""Takes utterances, each whole or not at all, and carries out the editing phrases among them."""

import copy
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Self

from slukh.formula.editing.draft import Draft
from slukh.formula.editing.finding import Span, nearest, spans_of
from slukh.formula.editing.refusals import RefusedError
from slukh.formula.language.phrases import Language
from slukh.formula.language.tokens import Word
from slukh.formula.parsing.readings import Reading
from slukh.runtime.messages import tr

REMEMBERED = 100
CHOICES = ("keep", "swap", "third")
"""The kinds of the phrases that choose the first, second and third reading."""
# «отмена» takes these back together with the symbol before them, or after them.
_GLUED_BACK, _GLUED_ON = {"of", "degree"}, {"in", "raised"}

Words = tuple[Word, ...]


class Editor:
    """An immutable editing state: the draft, its undo history, and whether dictation is asleep.

    `after` gives another editor. The fields hold only what cannot change, so copies may share them.
    """

    def __init__(self, language: Language) -> None:
        self.language = language
        self.draft = Draft.empty(language)
        self.pending: Words = ()
        """The last words, if they are only the beginning of a phrase."""
        self.asleep = False
        self.finished: tuple[Reading, ...] = ()
        self.warnings: tuple[str, ...] = ()
        """The last utterance's warnings; `finished` likewise holds the formulas it finished."""
        self._earlier: tuple[Draft, ...] = ()
        """The draft before each utterance that changed it."""
        self._undone: tuple[Draft, ...] = ()
        self._cleared: Draft | None = None
        self._warned_of: Draft | None = None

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
        editor.finished, editor.warnings = (), ()
        editor._choose(number)
        return editor

    def _after(self, words: Words) -> Self:
        editor = copy.copy(self)
        editor.pending, editor.finished, editor.warnings = (), (), ()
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
            self._replace(phrase, rest, everywhere=edit == "replace_all")
            return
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
            case "undo" | "undo_utterance":
                self.draft = self._without_symbol() if edit == "undo" else self._without_utterance()
                self._undone = (*self._undone, draft)
            case "redo":
                _need(self._undone, tr("nothing was taken back"))
                self.draft, self._undone = self._undone[-1], self._undone[:-1]
            case "clear":
                _need(draft.words, tr("the formula is empty"))
                self.draft, self._cleared, self._undone = Draft.empty(self.language), draft, ()
            case "done":
                self._finish()
            case _ if edit in CHOICES:
                self._choose(CHOICES.index(edit))
            case _:
                self.draft = draft.moved(_stepped(draft, edit))

    def _choose(self, number: int) -> None:
        _need(self.draft.words, tr("the formula is empty"))
        _need(number < len(self.draft.readings), tr("there is no such reading"))
        self.draft = self.draft.choosing(number)

    def _finish(self) -> None:
        _need(self.draft.words, tr("the formula is empty"))
        if self.draft.reading.has_hole and self._warned_of is not self.draft:
            again = self.language.phrase_for("done")
            self.warnings += (
                tr("the formula has a hole; fill it, or say «{again}» again", again=again),
            )
            self._warned_of = self.draft
            return
        self.finished += (self.draft.reading,)
        self.draft, self._cleared = Draft.empty(self.language), None
        self._earlier = self._undone = ()

    def _without_symbol(self) -> Draft:
        """The draft without the symbol before the cursor; each word of a number counts as one.

        If the formula was just cleared, the cleared draft is returned.
        """
        draft = self.draft
        if not draft.words and self._cleared:
            return self._cleared
        tokens = [token for token in draft.tokens if token.end <= draft.cursor]
        _need(tokens, tr("there is nothing to take back"))
        while (last := tokens.pop()).symbol.kind in _GLUED_BACK and tokens:
            if last.symbol.kind == "of" and tokens[-1].symbol.kind not in {
                "root",
                "radical",
                "degree",
            }:
                break
        start = last.end - 1 if last.symbol.kind == "number" else last.start
        while tokens and tokens[-1].symbol.kind in _GLUED_ON:
            start = tokens.pop().start
        return draft.spliced(start, draft.cursor, ())

    def _without_utterance(self) -> Draft:
        """The draft as it was before this utterance, or before the last if this changed nothing."""
        earlier = self._earlier
        if earlier and earlier[-1].words == self.draft.words:
            earlier = earlier[:-1]
        _need(earlier, tr("there is nothing to take back"))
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
                    self.draft, self._undone = _replaced(self.draft, chosen, rest[cut + 1 :]), ()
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


def _stepped(draft: Draft, edit: str) -> int:
    edges = [0, *(token.end for token in draft.tokens)]
    is_back = edit in {"left", "to_start"}
    beyond = [edge for edge in edges if edge != draft.cursor and (edge < draft.cursor) == is_back]
    _need(beyond or edit.startswith("to_"), tr("the cursor is at the edge of the formula"))
    return (min if edit in {"right", "to_start"} else max)(beyond, default=draft.cursor)


def _replaced(draft: Draft, spans: list[Span], new: Words) -> Draft:
    """The draft with `new` in place of each span; the cursor and pauses stay with their words."""
    words, cursor = list(draft.words), draft.cursor
    for start, end in reversed(spans):
        words[start:end] = [replace(new[0], paused=words[start].paused), *new[1:]]
        cursor += (len(new) - end + start) * (end <= cursor)
    first = spans[0][0]
    changed = draft.spliced(first, len(draft.words), words[first:])
    return changed.moved(min(cursor, len(words)))


def _need(condition: object, reason: str) -> None:
    if not condition:
        raise RefusedError(reason)


def _said(words: Words) -> str:
    return " ".join(word.text for word in words)
