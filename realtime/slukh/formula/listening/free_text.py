"""The words after «текст», which a text slot takes. The formula network has none."""

from collections import deque

import numpy as np

from slukh.events import Command, Event
from slukh.formula.language.phrases import Language
from slukh.formula.language.symbols import Symbol
from slukh.formula.language.tokens import Word
from slukh.formula.language.typed import prose_words
from slukh.graph.vocabulary import Vocabulary
from slukh.recognition.recognizer import Recognizer
from slukh.settings.values import Settings
from slukh.units import Samples

TEXT = "text"
"""The command, and its slot, that takes free text."""
# In seconds: the audio that is kept, and how much is heard again on each side of an utterance.
KEPT_S, MARGIN_S = 25.0, 0.45
_SLOTS = {"slots": {TEXT: {"text": True}}}


class FreeText:
    """Hears an utterance again as «текст» and any words, from the last seconds of audio."""

    def __init__(self, language: Language, settings: Settings, speaker: str | None) -> None:
        self._settings, self._speaker = settings, speaker
        openers = [f"{one} {{{TEXT}}}" for one in _phrases(language, TEXT)]
        self._opened = Vocabulary({"commands": {TEXT: openers}, **_SLOTS})
        commands = {TEXT: f"{{{TEXT}}}", "undo": _phrases(language, "undo")}
        self.alone = Vocabulary({"commands": commands, **_SLOTS})
        """What is listened for after «текст» has been said by itself."""
        self._language = language
        self._blocks, self._size, self._rate = deque[Samples](), 0, 0
        self._kept_to_s = 0.0
        """The stream's time at the end of the blocks."""
        self._recognizer: Recognizer | None = None

    def keep(self, samples: Samples, rate: int) -> None:
        """Take note of the audio that is about to be fed to the dictation's recognizer."""
        if rate != self._rate:
            self._blocks, self._size, self._rate = deque(), 0, rate
        self._kept_to_s += len(samples) / rate
        self._blocks.append(samples)
        self._size += len(samples)
        while self._size - len(self._blocks[0]) > KEPT_S * rate:
            self._size -= len(self._blocks.popleft())

    def words_of(self, event: Event, recognizer: Recognizer) -> list[Word]:
        """The words of an event of the dictation's recognizer, if it was free text; else none."""
        if recognizer.vocabulary is self.alone:
            text = event.slots.get(TEXT) if isinstance(event, Command) else None
            return prose_words(str(text), self._language) if text else []
        first = event.text.split()[:1] if isinstance(event, Command) else None
        if first and Symbol(TEXT) not in self._language.phrases.get((Word(first[0]).key,), ()):
            return []
        for again in self._heard_again(event, recognizer):
            if isinstance(again, Command):
                return prose_words(str(again.slots[TEXT]), self._language)
        return []

    def _heard_again(self, event: Event, first: Recognizer) -> list[Event]:
        rate = first.sample_rate
        if self._recognizer is None or self._recognizer.sample_rate != rate:
            self._recognizer = Recognizer(
                self._opened, sample_rate=rate, settings=self._settings, speaker=self._speaker
            )
        # The stream's time counts audio that was lost, too.
        now = self._kept_to_s = max(self._kept_to_s, first.status.time)
        start, end = (
            max(self._size - round((now - time) * rate), 0)
            for time in (event.start - MARGIN_S, event.end + MARGIN_S)
        )
        samples = np.concatenate([np.zeros(0, np.float32), *self._blocks])[start:end]
        return self._recognizer.feed(samples) + self._recognizer.flush()


def _phrases(language: Language, kind: str) -> list[str]:
    return [" ".join(language.pronounced[phrase]) for phrase in language.phrases_for(kind)]
