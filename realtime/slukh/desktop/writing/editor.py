"""The editor: it types dictated words into the focused field, and takes them back or changes them.

Of a field's text it keeps only a hash and what a correction removed, in memory.
"""

from collections import deque
from collections.abc import Callable
from os.path import commonprefix
from typing import NamedTuple

from slukh.desktop.protocol import Contents, Desktop, DesktopError
from slukh.desktop.screen.screen import Screen
from slukh.desktop.writing.fields import BlindField, Field, ReadField
from slukh.desktop.writing.finding import Span, find
from slukh.runtime.messages import tr
from slukh.russian.prose import joined, pieces_of
from slukh.text.output import capitalized
from slukh.text.places import quote

MOST_EDITS = 20
REPLACED_BY = "на"
# So much of the text before the caret settles a space and a capital.
CONTEXT = 40


class _Edit(NamedTuple):
    """A change that can be taken back: `removed` stood where `start:end` now is."""

    field: object
    start: int
    end: int
    removed: str
    hash_after: int


class Editor:
    """Carries out the actions of dictation. One thread at a time may use it.

    `type_` types a text into the focused window.
    """

    def __init__(
        self, screen: Screen, desktop: Callable[[], Desktop], type_: Callable[[str], object]
    ) -> None:
        self._screen, self._desktop, self._type = screen, desktop, type_
        self._edits: deque[_Edit] = deque(maxlen=MOST_EDITS)
        self._selected: _Edit | None = None
        self._blind: BlindField | None = None

    def write(self, text: str, *, is_prose: bool, is_verbatim: bool = False) -> None:
        """Type dictated words at the caret, or in place of the selection."""
        pieces = pieces_of(text, is_verbatim=is_verbatim)
        if (field := self._field()) is None:
            self._edits.clear()
            self._type(joined(pieces, "", "", is_prose=False))
            return
        old, start, end = field.read()
        before = old[max(start - CONTEXT, 0) : start]
        self._put(field, (start, end), joined(pieces, before, old[end:][:1], is_prose=is_prose))

    def scratch(self) -> None:
        """Delete what `select` has just selected, or else take the last change back."""
        if not (self._selected or self._edits):
            raise DesktopError(tr("there is nothing to take back."))
        last, field = self._selected or self._edits[-1], self._checked_field()
        if field.key != last.field:
            raise DesktopError(tr("the focus has moved since, so nothing was deleted."))
        contents = field.read()
        is_moved = last is self._selected and contents[1:] != (last.start, last.end)
        if is_moved or hash(contents.text) != last.hash_after or last.start < _sure_from(field):
            raise DesktopError(tr("the text has changed since, so nothing was deleted."))
        if last is self._selected:
            self._put(field, (last.start, last.end), "")
        else:
            self._edits.pop()
            _with_caret_kept(field, (last.start, last.end), last.removed, field.put)

    def select(self, said: str) -> None:
        """Select the nearest place where some words stand."""
        field = self._checked_field()
        if (span := _found(said, field)) is None:
            raise _not_found(said, field)
        field.select(*span)
        self._selected = _Edit(field.key, *span, "", hash(field.read().text))

    def replace(self, said: str) -> None:
        """Carry out «одно на другое». Either part may have a «на» of its own."""
        field, words = self._checked_field(), said.split()
        cuts = [n for n in range(len(words) - 2, 0, -1) if words[n].lower() == REPLACED_BY]
        if not cuts:
            raise DesktopError(tr("say «замени», the old words, «на» and the new ones."))
        ways = ((cut, may_guess) for may_guess in (False, True) for cut in cuts)
        for cut, may_guess in ways:
            if span := _found(" ".join(words[:cut]), field, may_guess=may_guess):
                new = joined(pieces_of(" ".join(words[cut + 1 :])), "", "", is_prose=False)
                text = field.read().text
                if _begins_a_sentence(text, span):
                    new = capitalized(new)
                _with_caret_kept(field, span, new, lambda a, b, t: self._put(field, (a, b), t))
                return
        raise _not_found(" ".join(words[: cuts[-1]]), field)

    def type(self, text: str) -> None:
        """Type a text as it is. Dictation goes on after it, but cannot take it back."""
        blind, window = self._blind, self._window() if self._blind else None
        if blind and blind.window == window:
            blind.put(*blind.read()[1:], text)
        else:
            self._type(text)

    def lose_track(self) -> None:
        """Note that some other action may have moved the caret or changed the text."""
        self._blind = None

    def _put(self, field: Field, span: Span, text: str) -> Contents:
        """Change a field, and note what came of it."""
        old, self._selected = field.read().text, None
        now = field.put(*span, text)
        start = len(commonprefix([old[: span[0]], now.text]))  # noqa: RUF071 - of texts
        kept = len(commonprefix([old[span[1] :][::-1], now.text[start:][::-1]]))  # noqa: RUF071
        end = len(now.text) - kept
        if start < end or not text:
            removed = old[start : len(old) - kept]
            self._edits.append(_Edit(field.key, start, end, removed, hash(now.text)))
        else:
            # Nothing has arrived, or the program has taken the text away, as a chat does.
            self._edits.clear()
        return now

    def _checked_field(self) -> Field:
        if (field := self._field()) is None:
            raise DesktopError(tr("Slukh does not read a password field, so nothing was changed."))
        field.check()
        return field

    def _field(self) -> Field | None:
        """The focused field; None if it is for a password."""
        found, window = self._screen.text_field(), self._window()
        if found:
            self._blind = None
            return None if found.is_secret else ReadField(found, self._desktop(), self._type)
        if self._blind is None or self._blind.window != window:
            self._blind = BlindField(window, self._desktop(), self._type)
        return self._blind

    def _window(self) -> int | None:
        focused = self._screen.focused()
        return focused.number if focused else None


def _sure_from(field: Field) -> int:
    return field.sure_from if isinstance(field, BlindField) else 0


def _found(said: str, field: Field, *, may_guess: bool = True) -> Span | None:
    """Where some words are, before any selection if they can be."""
    (text, start, _), first = field.read(), _sure_from(field)
    span = find(said, text[first:], start - first, may_guess=may_guess)
    return (span[0] + first, span[1] + first) if span else None


def _not_found(said: str, field: Field) -> DesktopError:
    if isinstance(field, BlindField):
        return DesktopError(
            tr(
                "what was just dictated has no {words}. The rest cannot be read: this field is too "
                "long, or does not give its text.",
                words=quote(said),
            )
        )
    return DesktopError(tr("the text has no {words}.", words=quote(said)))


def _begins_a_sentence(text: str, span: Span) -> bool:
    """Whether a word has its capital for beginning a sentence, and not as a name."""
    before = text[max(span[0] - CONTEXT, 0) : span[0]]
    return text[span[0]].isupper() and joined(["а"], before, "", is_prose=True)[-1].isupper()


def _with_caret_kept(
    field: Field, span: Span, text: str, put: Callable[[int, int, str], Contents]
) -> None:
    """Change some characters, and if the caret was further on, put it back there."""
    old = field.read()
    now = put(*span, text)
    if old.end > span[1]:
        caret = old.end + len(now.text) - len(old.text)
        field.select(caret, caret)
