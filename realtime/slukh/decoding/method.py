"""The default profile: the encoder's evidence, pruning by score, the vote, and confidence."""

import logging
from functools import cache, partial

import numpy as np

from slukh.acoustics.encoder import stock_encoder
from slukh.acoustics.evidence import Evidence
from slukh.decoding.confidence import stock_confidence
from slukh.decoding.decoder import decode
from slukh.decoding.verdict import judge
from slukh.endpoint.endpointer import Endpointer
from slukh.endpoint.measures import Meter
from slukh.method import Listening, Verdict
from slukh.settings.values import DefaultSettings
from slukh.speaker.voice import Voice, stock_voice
from slukh.units import RATE
from slukh.vocabulary.public import Vocabulary, grammar_of

# No word is this brief; a cough or a knock may be.
SHORTEST_SPEECH_FRAMES = 6

log = logging.getLogger(__name__)


class DefaultMethod:
    def __init__(self, settings: DefaultSettings, voice: Voice | None) -> None:
        self._settings = settings
        self._voice = voice or stock_voice()
        encoder, correction = stock_encoder(), self._voice.correction
        if correction and correction.encoder != encoder.digest:
            log.warning(
                "this speaker was enrolled with another model. Enrol again for the full gain."
            )
            correction = None
        self._analyze = partial(
            encoder.analyze, correction=correction.weights if correction else None
        )
        _warm_up(settings)

    def endpointer(self) -> Endpointer:
        return Endpointer(self._settings, self._analyze)

    def decide(self, heard: Evidence, listening: Listening) -> Verdict:
        choice, why = decode(heard, listening, self._voice.templates, self._settings)
        if choice is None or heard.spoken.sum() < SHORTEST_SPEECH_FRAMES:
            return Verdict(None, 0.0, "too_short", why)
        asked = listening.grammar.commands[choice.meaning.command].confidence
        needed = max(1 - self._settings.sensitivity, asked)
        return Verdict(choice.meaning, *judge(choice, stock_confidence(), needed), why)


@cache
def _warm_up(settings: DefaultSettings) -> None:
    """Run every stage once, so that the first utterance does not wait for anything to load."""
    grammar, silence = grammar_of(Vocabulary(["да", "та"])), np.zeros(RATE // 2, np.float32)
    listening = Listening(grammar, grammar.graph, grammar.active_arcs(None, asleep=False))
    Meter().measure(silence)
    decode(stock_encoder().analyze(silence), listening, stock_voice().templates, settings)
    stock_confidence()
