"""The default profile: the encoder's evidence, pruning by score, the vote, and confidence."""

from dataclasses import replace
from functools import cache, partial
from typing import Literal, NamedTuple

import numpy as np

from slukh.acoustics.attunement import Example
from slukh.acoustics.encoder import stock_encoder
from slukh.acoustics.evidence import Evidence
from slukh.acoustics.large import large_encoder
from slukh.decoding.confidence.model import load_confidence, logistic
from slukh.decoding.confidence.rejection import confidence_in, judge, unrivalled
from slukh.decoding.confidence.rescoring import (
    LARGE_SHARE,
    frames_in_doubt,
    is_doubtful,
    shortlist,
    with_first_opinion,
)
from slukh.decoding.decoder import Choice, Decoded, decode
from slukh.decoding.disfluency.segmentation import Piece, Segmenter
from slukh.decoding.disfluency.splicing import Stretch
from slukh.decoding.ending import ends_squeezed, may_go_on_in_a_plosive
from slukh.decoding.explanation import explain
from slukh.decoding.search.beam_search import beam_search
from slukh.decoding.search.nbest import Candidate
from slukh.decoding.search.spotting import spots
from slukh.endpoint.endpointer import Endpointer
from slukh.endpoint.protocol import cut_recording
from slukh.graph.grammar import FILLER, Grammar, Listening
from slukh.graph.vocabulary import Vocabulary, grammar_of
from slukh.graph.word_list import stock_words
from slukh.profiles.protocol import SURE, Haste, Verdict
from slukh.runtime.kernels import load_kernels
from slukh.runtime.resources import CONFIDENCE, LARGE_CONFIDENCE
from slukh.settings.values import DefaultSettings
from slukh.units import RATE, TICK_SAMPLES
from slukh.voices.familiarity import Familiarity
from slukh.voices.upgrading import voice_for
from slukh.voices.voice import stock_voice

# No word is this brief; a cough or a knock may be.
SHORTEST_SPEECH_FRAMES = 6
# A skip word is short and said in passing. It need only be likelier than this.
FILLER_CONFIDENCE = 0.1
# At a high sensitivity, commands fire that were probably not said. They must teach nothing.
TEACHING_CONFIDENCE = 0.5
# After a hasty look, a phrase this sure or this unlikely is not looked at again.
HASTY_SURE, HOPELESS = 0.9, 0.05
CALIBRATIONS = {"small": CONFIDENCE, "large": LARGE_CONFIDENCE}


class _Opinion(NamedTuple):
    heard: Evidence
    decoded: Decoded
    choice: Choice
    model: Literal["small", "large"]


class DefaultProfile:
    def __init__(self, settings: DefaultSettings, speaker: str | None = None) -> None:
        self._settings = settings
        self.sensitivity: float | None = settings.sensitivity
        encoder = stock_encoder()
        self._voice = stock_voice() if speaker is None else voice_for(speaker, encoder)
        correction = self._voice.correction
        weights = correction.weights if correction else None
        self.familiarity = Familiarity() if settings.adapt else None
        own = self.familiarity.attunement if self.familiarity else None
        self._analyze = partial(encoder.analyze, correction=weights, attunement=own)
        self._analyze_spectra = partial(encoder.analyze_spectra, correction=weights, attunement=own)
        self._large = large_encoder(settings.model)
        self.thinking_pause = settings.thinking_pause
        load_kernels(partial(_warm_up, settings))

    @property
    def habits(self) -> "DefaultProfile":
        return self

    def segmenter(self, whole: Stretch, listening: Listening) -> Segmenter:
        return Segmenter(whole, listening, self._settings, self._is_filler)

    def alone(self, piece: Stretch) -> Stretch:
        return replace(piece, heard=self._analyze_spectra(piece.heard.power))

    def endpointer(self) -> Endpointer:
        return Endpointer(self._settings, self._analyze)

    def decide(
        self,
        heard: Evidence,
        listening: Listening,
        origin_s: float = 0.0,
        *,
        early: bool = False,
        hasty: bool = False,
    ) -> Verdict:
        decoded = self._decode(heard, listening)
        if decoded.choice is None or heard.spoken.sum() < SHORTEST_SPEECH_FRAMES:
            return Verdict(None, 0.0, "too_short", explain(heard, listening, decoded, 0, origin_s))
        opinion = _Opinion(heard, decoded, decoded.choice, "small")
        # What is doubtful in a hurry is heard again, and the large model is asked then.
        opinion = opinion if hasty else self._reconsider(opinion, listening)
        doubt = opinion.choice.doubt + (self.familiarity.doubt(heard) if self.familiarity else 0.0)
        choice, grammar = replace(opinion.choice, doubt=doubt), listening.grammar
        needed = max(
            1 - (self.sensitivity or 0), grammar.commands[choice.meaning.command].confidence
        )
        judged = unrivalled(choice) if grammar.is_running_speech else choice
        confidence, reason = judge(judged, load_confidence(CALIBRATIONS[opinion.model]), needed)
        winner = opinion.decoded.survivors[choice.meaning]
        words = winner.arcs
        conclusive = (
            early
            and self._settings.early_decision
            and reason is None
            and confidence >= SURE
            and not grammar.is_running_speech
            and not grammar.continuations(listening.graph, listening.arcs).may_go_on(words)
        )
        share = min(confidence, logistic(choice.margin))
        why = explain(opinion.heard, listening, opinion.decoded, share, origin_s)
        why = replace(why, model=opinion.model)
        teaches = not reason and confidence >= TEACHING_CONFIDENCE and not grammar.is_running_speech
        example = _example(heard, winner, grammar) if teaches else None
        verdict = Verdict(choice.meaning, confidence, reason, why, conclusive, words, example)
        return replace(verdict, haste=self._haste(verdict, opinion)) if hasty else verdict

    def _haste(self, verdict: Verdict, opinion: _Opinion) -> Haste:
        if self._doubt_for_large(opinion) is not None:
            return "look_again"
        if verdict.reason and verdict.confidence < HOPELESS:
            return "stands"
        winner = opinion.decoded.survivors[opinion.choice.meaning]
        if verdict.reason or verdict.confidence < HASTY_SURE or ends_squeezed(winner):
            return "look_again"
        may_go_on = may_go_on_in_a_plosive(winner.arcs[-1].word, stock_words())
        return "answer" if verdict.conclusive and not may_go_on else "stands"

    def _is_filler(self, said: Piece, fillers: Grammar) -> bool:
        if self._fits(said.stretch.heard, fillers):
            return True
        return said.is_apart and self._fits(self.alone(said.stretch).heard, fillers)

    def _fits(self, heard: Evidence, fillers: Grammar) -> bool:
        choice = self._decode(heard, Listening(fillers, fillers.graph, fillers.all_arcs)).choice
        if choice is None or choice.meaning.command != FILLER:
            return False
        return confidence_in(unrivalled(choice), load_confidence(CONFIDENCE)) >= FILLER_CONFIDENCE

    def _decode(self, heard: Evidence, listening: Listening) -> Decoded:
        return decode(heard, listening, self._voice.templates, self._settings, stock_words())

    def _doubt_for_large(self, first: _Opinion) -> float | None:
        """The small model's confidence, if the large one is to be asked."""
        if self._large is None:
            return None
        confidence = confidence_in(first.choice, load_confidence(CONFIDENCE))
        return confidence if is_doubtful(first.choice, confidence) else None

    def _reconsider(self, first: _Opinion, listening: Listening) -> _Opinion:
        if self._large is None or (confidence := self._doubt_for_large(first)) is None:
            return first
        frames = frames_in_doubt(first.heard, listening, first.decoded)
        heard = self._large.hear_again(first.heard, *frames, LARGE_SHARE)
        decoded = self._decode(heard, shortlist(listening, first.decoded))
        if decoded.choice is None:
            return first
        choice = with_first_opinion(decoded.choice, first.choice, confidence)
        return _Opinion(heard, decoded, choice, "large")


def _example(heard: Evidence, winner: Candidate, grammar: Grammar) -> Example:
    lengths = zip(winner.arcs, winner.word_lengths, strict=True)
    words = [arc.word for arc, length in lengths for _ in range(length)]
    return Example(heard, words, winner.spans, grammar.lexicon.phonemes.members.T[winner.units])


@cache
def _warm_up(settings: DefaultSettings) -> None:
    """Run every stage once, so that the first utterance does not wait for anything to load."""
    grammar, silence = grammar_of(Vocabulary(["два да", "три да"])), np.zeros(RATE // 2, np.float32)
    listening = Listening(grammar, grammar.graph, grammar.active_arcs(None, asleep=False))
    cut_recording(silence[:TICK_SAMPLES], Endpointer(settings, stock_encoder().analyze))
    heard = stock_encoder().analyze(silence)
    decode(heard, listening, stock_voice().templates, settings, stock_words())
    next(spots(heard.posteriors, grammar.lexicon.phonemes, allowance=100))
    beam_search(listening, heard.posteriors)
    load_confidence(CONFIDENCE)
