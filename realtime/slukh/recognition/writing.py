"""Writing: the audio of a command's text slots is transcribed, and its result completed."""

import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from slukh.audio.recent import RecentAudio
from slukh.decoding.confidence.rejection import needed_confidence
from slukh.decoding.result import Result, TextSpan
from slukh.endpoint.options import LONGEST_JOINED_S
from slukh.errors import InputError
from slukh.events import Action, Hypothesis, Word
from slukh.graph.grammar import Grammar
from slukh.graph.meaning import Meaning
from slukh.graph.text_paths import with_texts
from slukh.graph.vocabulary import grammar_of
from slukh.recognition.dialog_state import DialogState
from slukh.recognition.typed import meanings_of
from slukh.runtime.messages import tr
from slukh.transcription.choosing import lack_of, open_transcriber, tell_once
from slukh.transcription.own_words import OwnWords
from slukh.transcription.protocol import Transcriber
from slukh.transcription.revising import revise
from slukh.units import FRAME_S, Samples

# The longest utterance, and the pauses that may pass before it is answered.
KEPT_S = LONGEST_JOINED_S + 10
_START_DICTATION = Action("dictation", ("start",))

Waiting = Callable[[Callable[[], Any]], Any]
"""Runs a slow job and returns its result, and may do something else meanwhile."""

log = logging.getLogger(__name__)


def at_once(job: Callable[[], Any]) -> Any:
    """The `Waiting` that does nothing else."""
    return job()


class Writer:
    """Fills the text slots of one recognizer's results."""

    def __init__(self, text_model: str | None) -> None:
        self._text_model = text_model
        self.waiting: Waiting = at_once
        """What each transcription is run through."""

    def warn_of_a_lack(self, grammar: Grammar) -> None:
        """Tell the user, once, if text slots of their own have no transcriber."""
        slots = grammar.definition.slots.values()
        has_own = grammar.has_text and any(slot.is_text and not slot.is_stock for slot in slots)
        if has_own and (lack := lack_of(self._text_model)):
            tell_once(lack)

    def written(
        self, result: Result, state: DialogState, audio: RecentAudio, sensitivity: float | None
    ) -> Result:
        """An accepted result with its free text written, or else rejected. Any other, as it is."""
        grammar = grammar_of(state.vocabulary)
        if result.reason or result.meaning is None:
            return result
        command = grammar.commands[result.meaning.command]
        if not (result.texts or _START_DICTATION in command.actions):
            return result
        if (transcriber := self.waiting(partial(open_transcriber, self._text_model))) is None:
            return replace(result, reason="no_transcriber")
        if not result.texts:
            return result
        each = []
        for span in result.texts:
            if (samples := audio.between(span.times[0], span.times[-1] + FRAME_S)) is None:
                return replace(result, reason="audio_lost")
            each.append(self._words(transcriber, samples, span, grammar))
        return _completed(result, each, state, needed_confidence(sensitivity, command))

    def _words(
        self, transcriber: Transcriber, samples: Samples, span: TextSpan, grammar: Grammar
    ) -> tuple[Word, ...]:
        """The words of one text, each with the confidence that the text is speech at all."""
        try:
            transcript = self.waiting(partial(transcriber.transcribe, samples))
        except Exception as error:  # A model of the user's choice may fail in any way.
            log.warning(tr("the transcriber failed: {error}", error=repr(error)))
            return ()
        known, evidence = grammar.definition.pronunciations, span.evidence
        own = OwnWords(grammar.definition.own_words, known)
        if (revised := revise(transcript, evidence, own, known)) is None:
            return ()
        times, confidence = span.times, revised.confidence
        return tuple(
            Word(text, times[first], round(times[last - 1] + FRAME_S, 3), confidence)
            for text, first, last in revised.words
        )


def _completed(
    result: Result, each: list[tuple[Word, ...]], state: DialogState, needed: float
) -> Result:
    """A result with these words in its text slots, unless they are no speech, or are a command."""
    if not all(each):
        return replace(result, confidence=0.0, reason="not_in_vocabulary")
    texts = [" ".join(word.text for word in words) for words in each]
    meaning = grammar_of(state.vocabulary).meaning(with_texts(result.path, texts))
    confidence = min(result.confidence, *(words[0].confidence for words in each))
    if confidence < needed:
        return replace(result, confidence=confidence, reason="not_in_vocabulary")
    if other := _other_reading(meaning, state):
        return replace(result, meaning=other, confidence=0.5, reason="ambiguous")
    why = result.explanation
    own = why.hypotheses[0].words if why.hypotheses else ()
    words = tuple(sorted((*own, *(word for words in each for word in words)), key=_start_of))
    whole = Hypothesis(meaning.text, meaning.command, dict(meaning.slots), confidence, words)
    why = replace(why, hypotheses=(whole,))
    return replace(result, meaning=meaning, confidence=confidence, explanation=why)


def _other_reading(meaning: Meaning, state: DialogState) -> Meaning | None:
    """The command that a transcript spells, if it is another: one that was too poorly heard."""
    with suppress(InputError):
        others = meanings_of(meaning.text, state)
        if others and all(other.command != meaning.command for other in others):
            return others[0]
    return None


def _start_of(word: Word) -> float:
    return word.start
