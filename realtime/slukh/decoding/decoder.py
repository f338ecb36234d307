"""The decoder: from the evidence of one utterance and an active grammar to a result."""

from dataclasses import replace

from slukh.acoustics.evidence import Evidence
from slukh.acoustics.head_adaptation import AlignedPhrase
from slukh.acoustics.large import large_encoder
from slukh.acoustics.templates import Templates
from slukh.decoding import rescoring
from slukh.decoding.confidence.features import Features
from slukh.decoding.confidence.model import load_confidence, logistic
from slukh.decoding.confidence.rejection import judge
from slukh.decoding.explanation import explain
from slukh.decoding.ranking import NBest, rank
from slukh.decoding.result import Result
from slukh.graph.grammar import FILLER, ActiveGrammar, Grammar
from slukh.graph.word_list import stock_words
from slukh.runtime.resources import CONFIDENCE, LARGE_CONFIDENCE
from slukh.settings.values import DefaultSettings
from slukh.voices.adaptation import AdaptedEncoder

# No word is this brief; a cough or a knock may be.
SHORTEST_SPEECH_FRAMES = 6
# A skip word is short and said in passing. It need only be likelier than this.
FILLER_CONFIDENCE = 0.1
# At a high sensitivity, commands fire that were probably not said. They must teach nothing.
ADAPTATION_CONFIDENCE = 0.5


class Decoder:
    """Decodes the utterances of one stream, and adapts to its speaker. For one thread at a time."""

    def __init__(
        self, settings: DefaultSettings, encoder: AdaptedEncoder, templates: dict[str, Templates]
    ) -> None:
        self.settings, self.encoder, self._templates = settings, encoder, templates
        self.sensitivity: float | None = settings.sensitivity
        self._large = large_encoder(settings.model)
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
        first = self._rank(evidence, active)
        if first.features is None or evidence.spoken.sum() < SHORTEST_SPEECH_FRAMES:
            return Result(None, 0.0, "too_short", explain(first, 0, origin_s))
        nbest, features, model = first, first.features, self._model
        wants_rescoring = self._large is not None and rescoring.is_doubtful(
            features, model.confidence(features)
        )
        if wants_rescoring and rescore and (second := self._rescore(first, features)):
            (nbest, features), model = second, load_confidence(LARGE_CONFIDENCE)

        features = replace(
            features, penalty=features.penalty + self.encoder.level_penalty(evidence)
        )
        grammar, meaning = active.grammar, features.meaning
        needed = max(1 - (self.sensitivity or 0), grammar.commands[meaning.command].confidence)
        judged = features.without_runner_up() if grammar.is_continuous else features
        confidence, reason = judge(judged, model, needed)
        why = explain(nbest, min(confidence, logistic(features.margin)), origin_s)
        return Result(
            meaning,
            confidence,
            reason,
            replace(why, model="small" if nbest is first else "large"),
            # Adaptation corrects the small encoder, and so must see that one's evidence.
            nbest=replace(nbest, evidence=evidence),
            wants_rescoring=wants_rescoring and not rescore,
        )

    def is_filler(self, evidence: Evidence, fillers: Grammar) -> bool:
        """Whether some speech is only skip words; `fillers` is the grammar of those."""
        features = self._rank(evidence, fillers.only()).features
        if features is None or features.meaning.command != FILLER:
            return False
        return self._model.confidence(features.without_runner_up()) >= FILLER_CONFIDENCE

    def adapt(self, result: Result) -> None:
        """Learn the speaker's voice from a result, if it is a command that can be trusted."""
        nbest, is_trusted = result.nbest, result.confidence >= ADAPTATION_CONFIDENCE
        if not (self.settings.adapt and nbest and result.is_accepted and is_trusted):
            return
        if not (grammar := nbest.active.grammar).is_continuous:
            best = nbest.best
            lengths = zip(best.arcs, best.word_lengths, strict=True)
            words = [arc.word for arc, length in lengths for _ in range(length)]
            allowed = grammar.lexicon.phonemes.members.T[best.units]
            self.encoder.learn(AlignedPhrase(nbest.evidence, words, best.spans, allowed))

    def _rank(self, evidence: Evidence, active: ActiveGrammar) -> NBest:
        return rank(evidence, active, self._templates, self.settings, stock_words())

    def _rescore(self, first: NBest, features: Features) -> tuple[NBest, Features] | None:
        """The n-best list and features after rescoring; None if that finds no phrase."""
        if self._large is None:
            return None
        frames = rescoring.frames_in_doubt(first)
        evidence = self._large.rescore(first.evidence, *frames, rescoring.LARGE_SHARE)
        second = self._rank(evidence, rescoring.shortlist(first))
        if second.features is None:
            return None
        confidence = self._model.confidence(features)
        rescored = rescoring.with_first_pass(second.features, features, confidence)
        return replace(second, active=first.active), rescored
