"""The default profile: the encoder's evidence, pruning by score, the vote, and confidence."""

import logging
from functools import cache, partial

import numpy as np

from slukh.acoustics.encoder import stock_encoder
from slukh.acoustics.evidence import Evidence
from slukh.decoding.confidence import logistic, stock_confidence
from slukh.decoding.decoder import decode
from slukh.decoding.explaining import explain
from slukh.decoding.verdict import judge, unrivalled
from slukh.endpoint.endpointer import Endpointer
from slukh.endpoint.protocol import cut_recording
from slukh.graph.grammar import Listening
from slukh.graph.vocabulary import Vocabulary, grammar_of
from slukh.profiles.protocol import Verdict
from slukh.settings.values import DefaultSettings
from slukh.units import RATE, TICK_SAMPLES
from slukh.voices.voice import Voice, stock_voice

# No word is this brief; a cough or a knock may be.
SHORTEST_SPEECH_FRAMES = 6
# Only a phrase this sure is decided before the pause has run out.
SURE = 0.85

log = logging.getLogger(__name__)


class DefaultProfile:
    def __init__(self, settings: DefaultSettings, voice: Voice | None) -> None:
        self._settings = settings
        self.sensitivity: float | None = settings.sensitivity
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

    def decide(
        self, heard: Evidence, listening: Listening, origin_s: float = 0.0, *, early: bool = False
    ) -> Verdict:
        decoded = decode(heard, listening, self._voice.templates, self._settings)
        choice, grammar = decoded.choice, listening.grammar
        if choice is None or heard.spoken.sum() < SHORTEST_SPEECH_FRAMES:
            return Verdict(None, 0.0, "too_short", explain(heard, listening, decoded, 0, origin_s))
        needed = max(
            1 - (self.sensitivity or 0), grammar.commands[choice.meaning.command].confidence
        )
        judged = unrivalled(choice) if grammar.shows_rivals else choice
        confidence, reason = judge(judged, stock_confidence(), needed)
        conclusive = (
            early
            and self._settings.early_decision
            and reason is None
            and confidence >= SURE
            and not grammar.continuations(listening.graph, listening.arcs).may_go_on(
                decoded.survivors[choice.meaning].arcs
            )
        )
        share = min(confidence, logistic(choice.margin))
        why = explain(heard, listening, decoded, share, origin_s)
        return Verdict(choice.meaning, confidence, reason, why, conclusive)


@cache
def _warm_up(settings: DefaultSettings) -> None:
    """Run every stage once, so that the first utterance does not wait for anything to load."""
    grammar, silence = grammar_of(Vocabulary(["да", "та"])), np.zeros(RATE // 2, np.float32)
    listening = Listening(grammar, grammar.graph, grammar.active_arcs(None, asleep=False))
    cut_recording(silence[:TICK_SAMPLES], Endpointer(settings, stock_encoder().analyze))
    decode(stock_encoder().analyze(silence), listening, stock_voice().templates, settings)
    stock_confidence()
