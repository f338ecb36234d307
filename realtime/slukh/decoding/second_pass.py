"""The second pass: what is asked about an utterance that the first pass is unsure of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from slukh.acoustics.attention import AttentionModel, stock_attention
from slukh.acoustics.encoder import Encoder
from slukh.acoustics.evidence import Evidence
from slukh.acoustics.large import LargeModel
from slukh.decoding import rescoring
from slukh.decoding.confidence.attention_features import Opinion, opinion_of
from slukh.decoding.confidence.attention_weights import attention_confidence
from slukh.decoding.confidence.features import Features
from slukh.decoding.confidence.model import ConfidenceModel, load_confidence, logit
from slukh.decoding.confidence.word_ends import run_on_penalty
from slukh.decoding.ranking import NBest
from slukh.graph.arcs import Arc
from slukh.graph.grammar import ActiveGrammar
from slukh.runtime.resources import LARGE_CONFIDENCE
from slukh.russian.morphology import is_known
from slukh.russian.numerals import numeral_words
from slukh.russian.ordinals import ordinal_words
from slukh.russian.spelling import plain_spelling
from slukh.units import frames_in

# Outside these confidences, an attention model seldom changes the result.
ATTENTION_DOUBTFUL = (0.03, 0.98)
# The most speech that each attention model hears. The first bounds the wait. The second is more
# than any command needs, and keeps the text within the decoder's positions.
LARGE_ATTENTION_FRAMES, ATTENTION_FRAMES = frames_in(3.0), frames_in(10.0)
MOST_LETTERS = 200
# The most confidence of a lone word for which the attention model wrote another real word. It
# also mishears, so this stops only a command that asks for more.
CONTRADICTED = 0.6


@dataclass(frozen=True)
class Pass:
    """What the passes so far have found, and the confidence model for its features."""

    nbest: NBest
    features: Features
    model: ConfidenceModel
    used_large: bool = False
    transcript: str | None = None
    """The attention model's, if it was asked."""
    is_checked: bool = False
    """Whether the confidence has the attention model's opinion in it, for better or worse."""

    @cached_property
    def confidence(self) -> float:
        """The probability that the best phrase was said."""
        return self.model.confidence(self.features)


class SecondPass:
    """Asks any large phoneme encoder, and then an attention model if there is still doubt."""

    def __init__(
        self, large: LargeModel | None, rank: Callable[[Evidence, ActiveGrammar], NBest]
    ) -> None:
        self._large, self._rank, self._attention = large, rank, stock_attention()
        self.is_quick = large is None
        """Whether it takes about as long as the first pass, and not many times that."""

    def is_wanted(self, first: Pass) -> bool:
        """Whether `run` would ask any model."""
        return self._needs_large(first) or _needs_attention(first)

    def run(self, first: Pass) -> Pass:
        """What is found with every model that is worth asking."""
        found = first
        if self._large and self._needs_large(first):
            found = self._rescored(first, self._large.encoder)
        return self._attended(found) if _needs_attention(found) else found

    def run_on_penalty(self, speech: Evidence, arcs: Sequence[Arc]) -> float:
        """The log odds against some words, if the speech that they begin runs on in their last."""
        words = _words(arcs)
        if _is_respelled(arcs[-1]) or not _fits_attention(len(speech.spoken), words):
            return 0.0
        attention, _ = self._attention_for(speech)
        return run_on_penalty(attention, attention.encode(speech.power), words)

    def _attention_for(self, speech: Evidence) -> tuple[AttentionModel, str]:
        if self._large and self._large.attention and len(speech.spoken) <= LARGE_ATTENTION_FRAMES:
            return self._large.attention, "large"
        return self._attention, "small"

    def _needs_large(self, first: Pass) -> bool:
        return self._large is not None and rescoring.is_doubtful(first.features, first.confidence)

    def _rescored(self, first: Pass, encoder: Encoder) -> Pass:
        """The phrases ranked again on both encoders' evidence, unless that finds none."""
        nbest = first.nbest
        frames = rescoring.frames_in_doubt(nbest)
        evidence = encoder.rescore(nbest.evidence, *frames, rescoring.LARGE_SHARE)
        second = self._rank(evidence, rescoring.shortlist(nbest))
        if second.features is None:
            return first
        features = rescoring.with_first_pass(second.features, first.features, first.confidence)
        model = load_confidence(LARGE_CONFIDENCE)
        return Pass(replace(second, active=nbest.active), features, model, used_large=True)

    def _attended(self, found: Pass) -> Pass:
        """The same phrase, with its log odds moved by an attention model's opinion."""
        speech = found.nbest.evidence.cut(*rescoring.frames_of_speech(found.nbest))
        attention, size = self._attention_for(speech)
        memory = attention.encode(speech.power)
        opinion = opinion_of(attention, memory, _words(found.nbest.best.arcs))
        shift = attention_confidence(size).shift(opinion, found.model.log_odds(found.features))
        if _is_contradicted(found.nbest, opinion):
            shift = min(shift, logit(CONTRADICTED) - logit(found.confidence))
        if shift < 0 and any(map(_is_respelled, found.nbest.best.arcs)):
            return replace(found, transcript=opinion.transcript)
        features = replace(found.features, penalty=found.features.penalty - shift)
        return replace(found, features=features, transcript=opinion.transcript, is_checked=True)


def _needs_attention(found: Pass) -> bool:
    """Whether a phrase is doubtful, is not too long, and is no continuous speech."""
    if found.nbest.active.grammar.is_continuous or not is_open_to_attention(found.confidence):
        return False
    first, last = rescoring.frames_of_speech(found.nbest)
    return _fits_attention(last - first, _words(found.nbest.best.arcs))


def _is_contradicted(nbest: NBest, opinion: Opinion) -> bool:
    """Whether a strict command's phrase is one word, and the transcript is of other real words."""
    arcs, written = nbest.best.arcs, opinion.transcript.split()
    is_strict = nbest.active.grammar.commands[arcs[-1].command].confidence > CONTRADICTED
    is_other = opinion.measures["differs"] and not opinion.measures["by_endings"]
    return bool(is_strict and len(_words(arcs)) == 1 and is_other) and all(map(is_known, written))


def _fits_attention(frames: int, words: list[str]) -> bool:
    return frames <= ATTENTION_FRAMES and len(" ".join(words)) <= MOST_LETTERS


def is_open_to_attention(confidence: float) -> bool:
    """Whether an attention model's opinion might change what is done at this confidence."""
    return ATTENTION_DOUBTFUL[0] < confidence < ATTENTION_DOUBTFUL[1]


def _is_respelled(arc: Arc) -> bool:
    """Whether a word's letters are only Slukh's guess, as for a Latin name or an abbreviation.

    The decoder would spell it otherwise, so its opinion may save such a word but not sink it.
    """
    word = plain_spelling(arc.word)
    is_number = word in numeral_words() or word in ordinal_words()
    return not is_number and word not in plain_spelling(arc.text.lower())


def _words(arcs: Sequence[Arc]) -> list[str]:
    return [plain_spelling(arc.word) for arc in arcs]
