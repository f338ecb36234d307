"""The decoder: from the evidence of one utterance and an active grammar to a result."""

from collections.abc import Sequence
from dataclasses import replace

from slukh.acoustics.evidence import Evidence
from slukh.acoustics.head_adaptation import AlignedPhrase
from slukh.acoustics.large import large_model
from slukh.acoustics.templates import Templates
from slukh.decoding.confidence.model import load_confidence, logistic, logit
from slukh.decoding.confidence.rejection import judge, needed_confidence
from slukh.decoding.explanation import explain
from slukh.decoding.ranking import NBest, rank
from slukh.decoding.result import Result
from slukh.decoding.second_pass import Pass, SecondPass
from slukh.endpoint.options import EARLY_SURE
from slukh.graph.arcs import Arc
from slukh.graph.grammar import FILLER, ActiveGrammar, Grammar
from slukh.graph.word_list import stock_words
from slukh.runtime.resources import CONFIDENCE
from slukh.settings.values import DefaultSettings
from slukh.voices.adaptation import AdaptedEncoder

# No word is this brief; a cough or a knock may be.
SHORTEST_SPEECH_FRAMES = 6
# A skip word is short and said in passing. It need only be likelier than this.
FILLER_CONFIDENCE = 0.1
# At a high sensitivity, commands fire that were probably not said. They must teach nothing.
ADAPTATION_CONFIDENCE = 0.5
# The voice is learned only from what is this sure after both passes, or near misses would teach.
CONFIRMED = 0.9


class Decoder:
    """Decodes the utterances of one stream, and adapts to its speaker. For one thread at a time."""

    def __init__(
        self, settings: DefaultSettings, encoder: AdaptedEncoder, templates: dict[str, Templates]
    ) -> None:
        self.settings, self.encoder, self._templates = settings, encoder, templates
        self.sensitivity: float | None = settings.sensitivity
        self._second_pass = SecondPass(large_model(settings.model), self._rank)
        self._model = load_confidence(CONFIDENCE)

    def decode(
        self,
        evidence: Evidence,
        active: ActiveGrammar,
        origin_s: float = 0.0,
        *,
        rescore: bool = True,
    ) -> Result:
        """The result for evidence whose first frame is at `origin_s`."""
        nbest = self._rank(evidence, active)
        if nbest.features is None or evidence.spoken.sum() < SHORTEST_SPEECH_FRAMES:
            return Result(None, 0.0, "too_short", explain(nbest, 0, origin_s))
        found = Pass(nbest, nbest.features, self._model)
        is_wanted = self._second_pass.is_wanted(found)
        # A quick look at a phrase that is all but sure is cheaper than waiting.
        rescore |= self._second_pass.is_quick and found.confidence >= EARLY_SURE
        # What needs a second pass needs the whole encoder first.
        rescore &= not evidence.is_draft
        if is_wanted and rescore:
            found = self._second_pass.run(found)

        penalty = found.features.penalty + self.encoder.level_penalty(evidence)
        features = replace(found.features, penalty=penalty)
        grammar, meaning = active.grammar, features.meaning
        judged = features.without_runner_up() if grammar.is_continuous else features
        confidence, reason = judge(judged, found.model, self._needed(grammar, meaning.command))
        why = replace(
            explain(found.nbest, min(confidence, logistic(features.margin)), origin_s),
            model="large" if found.used_large else "small",
            transcript=found.transcript,
        )
        return Result(
            meaning,
            confidence,
            reason,
            why,
            # Adaptation corrects the small encoder, and so must see that one's evidence.
            nbest=replace(found.nbest, evidence=evidence),
            wants_rescoring=is_wanted and not rescore,
            is_confirmed=found.is_checked and confidence >= CONFIRMED,
        )

    def checked_for_running_on(
        self, result: Result, speech: Evidence, arcs: Sequence[Arc], grammar: Grammar
    ) -> Result:
        """An accepted result, doubted if the last of `arcs` may only begin a word of `speech`."""
        log_odds = logit(result.confidence)
        confidence = logistic(log_odds - self._second_pass.run_on_penalty(speech, arcs))
        is_sure = confidence >= self._needed(grammar, arcs[-1].command)
        return replace(
            result, confidence=confidence, reason=None if is_sure else "not_in_vocabulary"
        )

    def is_filler(self, evidence: Evidence, fillers: Grammar) -> bool:
        """Whether some speech is only skip words; `fillers` is the grammar of those."""
        features = self._rank(evidence, fillers.only()).features
        if features is None or features.meaning.command != FILLER:
            return False
        return self._model.confidence(features.without_runner_up()) >= FILLER_CONFIDENCE

    def adapt(self, result: Result) -> None:
        """Learn the speaker's level from a command, and the voice if both passes are sure of it."""
        nbest, is_trusted = result.nbest, result.confidence >= ADAPTATION_CONFIDENCE
        if not (self.settings.adapt and nbest and result.is_accepted and is_trusted):
            return
        if (grammar := nbest.active.grammar).is_continuous:
            return
        self.encoder.note_level(nbest.evidence)
        if result.is_confirmed:
            best = nbest.best
            lengths = zip(best.arcs, best.word_lengths, strict=True)
            words = [arc.word for arc, length in lengths for _ in range(length)]
            allowed = grammar.lexicon.phonemes.members.T[best.units]
            self.encoder.learn(AlignedPhrase(nbest.evidence, words, best.spans, allowed))

    def _needed(self, grammar: Grammar, command: str) -> float:
        return needed_confidence(self.sensitivity, grammar.commands[command])

    def _rank(self, evidence: Evidence, active: ActiveGrammar) -> NBest:
        return rank(evidence, active, self._templates, self.settings, stock_words())
