"""A stream of audio with Vosk's idea of results: they wait until they are asked for."""

import json
from collections import deque
from typing import Any

from slukh.audio.intake import Audio
from slukh.events import Command, Event, Hypothesis, Word
from slukh.recognition.recognizer import Recognizer
from slukh.runtime.messages import bad_input
from slukh.vocabulary.definition import ASK

# A program that never asks for its results loses the oldest.
MOST_WAITING = 1_000

Json = dict[str, Any]
Timed = tuple[Event, float]
"""An event, and the time at which its recognizer's clock began."""


def dumps(result: Json) -> str:
    """A result as JSON, spaced as Vosk does it, since programs cut the text out with `[14:-3]`."""
    return json.dumps(result, ensure_ascii=False, indent=2, separators=(",", " : "), sort_keys=True)


class Stream:
    """A recognizer whose events wait until they are taken, and are then put in Vosk's format."""

    def __init__(self, recognizer: Recognizer, unknown: str) -> None:
        self.recognizer = recognizer
        self.unknown = unknown
        """The text of a rejection."""
        self.words = False
        self.partial_words = False
        self._alternatives = 0
        self._waiting: deque[Timed] = deque(maxlen=MOST_WAITING)
        self._origin_s = 0.0
        self._is_running = False

    def set_alternatives(self, count: object) -> None:
        """Set the most alternatives that a result lists; 0 for a plain result."""
        if not isinstance(count, int) or count < 0:
            raise bad_input("the number of alternatives must be a whole number, 0 or more.")
        self._alternatives = count

    def accept(self, audio: Audio) -> bool:
        """Feed audio, and return whether any event is waiting to be taken."""
        self._waiting += ((event, self._origin_s) for event in self.recognizer.feed(audio))
        self._is_running = True
        return bool(self._waiting)

    def take(self, *, final: bool) -> list[Timed]:
        """Remove and return the waiting events; with `final`, end the current utterance first.

        As in Vosk, asking before an utterance has ended ends it. Time goes on.
        """
        if final or (self._is_running and not self._waiting):
            self._flush()
        events, self._is_running = list(self._waiting), False
        self._waiting.clear()
        return events

    def go_on_with(self, recognizer: Recognizer) -> None:
        """Switch to another recognizer, ending any utterance. Its result and the time are kept."""
        self._flush()
        self.recognizer = recognizer

    def partial(self) -> Json:
        """Vosk's partial result: the tentative phrase, or an empty text if there is none."""
        tentative = self.recognizer.status.tentative
        if tentative is None:
            return {"partial": ""}
        words = _words(tentative, self._origin_s, confidence=True)
        return {"partial": tentative.text} | (
            {"partial_result": words} if self.partial_words else {}
        )

    def result(self, events: list[Timed]) -> Json:
        """Vosk's result for some events. Several utterances, as in a long chunk, make one text."""
        choices = [(found, origin_s) for event, origin_s in events if (found := self._said(event))]
        if not self._alternatives:
            return self._reading([(found[0], origin_s) for found, origin_s in choices])
        alternatives = []
        for rank in range(min(max((len(f) for f, _ in choices), default=1), self._alternatives)):
            chosen = [(found[rank if rank < len(found) else 0], at) for found, at in choices]
            confidence = min((hypothesis.confidence for hypothesis, _ in chosen), default=1.0)
            alternatives.append(self._reading(chosen) | {"confidence": round(confidence, 6)})
        return {"alternatives": alternatives}

    def _flush(self) -> None:
        elapsed_s = self.recognizer.status.time
        self._waiting += ((event, self._origin_s) for event in self.recognizer.flush())
        self._origin_s += elapsed_s

    def _said(self, event: Event) -> tuple[Hypothesis, ...]:
        """An event's hypotheses, best first. A rejection gives only the `unknown` text, if any.

        A rejected phrase, or one that waits for its yes, is not even an alternative.
        """
        if isinstance(event, Command):
            whole = Word(event.text, event.start, event.end, event.confidence)
            plain = Hypothesis(event.text, event.command, event.slots, event.confidence, (whole,))
            found = event.explanation.hypotheses
            if event.command == ASK:
                return ()
            return found if found and found[0].text == event.text else (plain,)
        if event.reason == "not_confirmed":
            return ()
        word = Word(self.unknown, event.start, event.end, 1 - event.confidence)
        return (Hypothesis(word.text, "", {}, word.confidence, (word,)),) if self.unknown else ()

    def _reading(self, chosen: list[tuple[Hypothesis, float]]) -> Json:
        reading: Json = {"text": " ".join(hypothesis.text for hypothesis, _ in chosen)}
        if self.words and chosen:
            with_confidence = not self._alternatives
            reading["result"] = [
                w for one in chosen for w in _words(*one, confidence=with_confidence)
            ]
        return reading


def _words(hypothesis: Hypothesis, origin_s: float, *, confidence: bool) -> list[Json]:
    return [
        {
            "word": word.text,
            "start": round(origin_s + word.start, 3),
            "end": round(origin_s + word.end, 3),
        }
        | ({"conf": round(word.confidence, 6)} if confidence else {})
        for word in hypothesis.words
    ]
