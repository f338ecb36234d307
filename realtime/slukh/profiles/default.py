"""The default profile: the neural encoder, its endpointer and its decoder."""

from functools import cache, partial

import numpy as np

from slukh.acoustics.encoder import draft_encoder, stock_encoder
from slukh.decoding.decoder import Decoder
from slukh.decoding.ranking import rank
from slukh.decoding.search.beam_search import beam_search
from slukh.decoding.search.spotting import spots
from slukh.endpoint.endpointer import DefaultEndpointer
from slukh.endpoint.neural_vad import Analyze
from slukh.endpoint.protocol import cut_recording
from slukh.graph.vocabulary import Vocabulary, grammar_of
from slukh.graph.word_list import stock_words
from slukh.runtime.kernels import load_kernels
from slukh.settings.values import DefaultSettings
from slukh.units import RATE, TICK_SAMPLES
from slukh.voices.adaptation import AdaptedEncoder
from slukh.voices.upgrading import voice_for
from slukh.voices.voice import stock_voice


class DefaultProfile(Decoder):
    """The default `Profile`: the decoder for a speaker, and endpointers that share its encoder."""

    def __init__(self, settings: DefaultSettings, speaker: str | None = None) -> None:
        encoder = stock_encoder()
        voice = stock_voice() if speaker is None else voice_for(speaker, encoder)
        super().__init__(settings, AdaptedEncoder(encoder, voice.correction), voice.templates)
        self._draft: Analyze | None = None
        # An enrolled speaker's correction is fitted to the whole encoder. And the large model can
        # save a command in echo that a draft would give up.
        if voice.correction is None and self._second_pass.is_quick:
            self._draft = partial(self.encoder.draft, draft_encoder())
        load_kernels(partial(_warm_up, settings))

    def endpointer(self) -> DefaultEndpointer:
        """A new endpointer, for one stretch of unbroken audio."""
        return DefaultEndpointer(self.settings, self.encoder.analyze, self._draft)


@cache
def _warm_up(settings: DefaultSettings) -> None:
    """Run every kernel once on silence, so that the first utterance need not wait for any."""
    active, silence = grammar_of(Vocabulary(["два да", "три да"])).only(), np.zeros(RATE // 2, "f")
    cut_recording(silence[:TICK_SAMPLES], DefaultEndpointer(settings, stock_encoder().analyze))
    evidence = stock_encoder().analyze(silence)
    rank(evidence, active, stock_voice().templates, settings, stock_words())
    beam_search(active, evidence.posteriors)
    next(spots(evidence.posteriors, active.grammar.lexicon.phonemes, allowance=100))
