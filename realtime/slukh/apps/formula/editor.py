"""The formula being dictated: it takes one word at a time, and knows undo and redo."""

from dataclasses import dataclass

from slukh.apps.formula.language import Language, Symbol, Token, Words
from slukh.apps.formula.parser import parse
from slukh.apps.formula.reading import RefusalError
from slukh.apps.formula.tree import Row

MOST_SYMBOLS = 300
EDITS = ("undo", "redo", "clear", "done", "keep", "swap")


@dataclass(frozen=True)
class Refused:
    words: Words
    reason: str

    def __str__(self) -> str:
        return f"«{' '.join(self.words)}» cannot follow: {self.reason}."


@dataclass(frozen=True)
class Doubt:
    """A letter that may have been another."""

    place: int
    chosen: Token
    rival: Token


class Editor:
    """Its fields hold only immutable values, so a shallow copy is an editor of its own."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self.tokens: tuple[Token, ...] = ()
        self.pending: Words = ()
        """The last words, if they are only the beginning of a phrase."""
        self.doubt: Doubt | None = None
        self._undone: tuple[tuple[Token, ...], ...] = ()
        self._cleared: tuple[Token, ...] = ()
        self._spent: Words = ()
        """The last phrase, if it was an edit or was refused, and so is not among the tokens."""

    @property
    def tree(self) -> Row:
        return parse(self.tokens, self.language.cases)

    @property
    def open_phrases(self) -> list[Words]:
        """The beginnings that the next word may add to."""
        last = self._spent or (self.tokens[-1].words if self.tokens else ())
        return [
            words
            for words in (last + self.pending, self.pending)
            if words in self.language.beginnings
        ]

    def say(self, word: str) -> list[Refused | Row]:
        """Return what was refused, and the formula if the word finished it."""
        for beginning in self.open_phrases:
            run = (*beginning, word)
            if run in self.language.phrases or run in self.language.beginnings:
                return self._take(run, extends=len(beginning) > len(self.pending))
        dropped, self.pending = self.pending, ()
        if dropped and self.language.phrases.get((word,)) == Symbol("undo"):
            return []
        unfinished = [Refused(dropped, "the phrase was left unfinished")] if dropped else []
        return [*unfinished, *self._take((word,), extends=False)]

    def finish(self) -> Row | None:
        """Take the formula out, if there is one, and begin the next."""
        tree = self.tree if self.tokens else None
        self.tokens, self.pending, self.doubt, self._undone, self._cleared = (), (), None, (), ()
        return tree

    def objection(self, symbol: Symbol) -> str | None:
        """Why a symbol cannot come next, if it cannot."""
        needs = {
            "undo": (self.tokens or self.pending or self._cleared, "there is nothing to take back"),
            "redo": (self._undone, "nothing was taken back"),
            **dict.fromkeys(("clear", "done"), (self.tokens, "the formula is empty")),
            **dict.fromkeys(("keep", "swap"), (self.doubt, "no letter is in doubt")),
        }
        if symbol.kind in needs:
            is_met, reason = needs[symbol.kind]
            return None if is_met else reason
        return self._fault((*self.tokens, Token(symbol, ("",))))

    def _take(self, run: Words, *, extends: bool) -> list[Refused | Row]:
        """`extends` says that the run begins with the last whole phrase, and takes its place."""
        symbol, spent = self.language.phrases.get(run), self._spent
        if symbol is None:
            if run not in self.language.beginnings:
                return [Refused(run, "no phrase begins with it")]
            self.pending = (*self.pending, run[-1])
            return []
        self.pending, self._spent = (), run if symbol.kind in EDITS else ()
        if extends and spent:
            # «очистить … всё» was done, and «умножить … на» refused, at the first word.
            self._spent = run
            return []
        if symbol.kind in EDITS:
            reason = self.objection(symbol)
            return [Refused(run, reason)] if reason else self._edit(symbol.kind)
        tokens = (*self.tokens[: -1 if extends else None], Token(symbol, run))
        if reason := self._fault(tokens):
            # «вторая» may not follow where «вторая производная» may.
            self.pending = run if run in self.language.beginnings and not extends else ()
            return [] if self.pending and self._may_become_valid(run) else self._refuse(run, reason)
        self.tokens, self._undone = tokens, ()
        return []

    def _refuse(self, run: Words, reason: str) -> list[Refused | Row]:
        self.pending, self._spent = (), run
        return [Refused(run, reason)]

    def _may_become_valid(self, run: Words) -> bool:
        longer = {s for words, s in self.language.phrases.items() if words[: len(run)] == run}
        return not all(map(self.objection, longer))

    def _edit(self, kind: str) -> list[Refused | Row]:
        tokens, doubt = self.tokens, self.doubt
        match kind:
            case "undo" if tokens:
                self.tokens, self._undone = tokens[:-1], (*self._undone, tokens)
            case "undo":
                self.tokens, self._cleared = self._cleared, ()
            case "redo":
                self.tokens, self._undone = self._undone[-1], self._undone[:-1]
            case "clear":
                self.tokens, self._cleared, self._undone = (), tokens, ()
            case "swap" if doubt:
                self.tokens = (*tokens[: doubt.place], doubt.rival, *tokens[doubt.place + 1 :])
                self.tokens = tokens if self._fault(self.tokens) else self.tokens
                self._undone = ()
            case "done":
                return [tree] if (tree := self.finish()) else []
        if doubt and (kind in {"keep", "swap"} or doubt.place >= len(self.tokens)):
            self.doubt = None
        return []

    def _fault(self, tokens: tuple[Token, ...]) -> str | None:
        if len(tokens) > MOST_SYMBOLS:
            return f"a formula holds at most {MOST_SYMBOLS} symbols; say «готово»"
        try:
            parse(tokens, self.language.cases)
        except RefusalError as refusal:
            return str(refusal)
        return None
