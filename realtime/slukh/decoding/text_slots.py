"""Decoding of commands with free text: their own words are judged, and the text is set aside."""

from dataclasses import replace
from itertools import islice, takewhile

import numpy as np

from slukh.decoding.decoder import SHORTEST_SPEECH_FRAMES, Decoder
from slukh.decoding.disfluency.garbage import as_silence, silenced
from slukh.decoding.disfluency.segmentation import TALK_KEPT_FRAMES
from slukh.decoding.disfluency.splicing import Splice
from slukh.decoding.rescoring import MARGIN_FRAMES
from slukh.decoding.result import Result, TextSpan
from slukh.decoding.search.framing import TEXT_COST, Framing, framings
from slukh.endpoint.options import WORD_CLOSURE_S
from slukh.events import Explanation
from slukh.graph.grammar import ActiveGrammar
from slukh.russian.pronunciation import sound_of
from slukh.units import frames_in

# Each costs a decoding.
MOST_FRAMINGS = 3
# In log units a frame. Passing over what precedes a command costs a little more than its text.
LEAD_COST = TEXT_COST + 0.1
# A longer silence lies between two words. Otherwise so much of the text is heard with the command.
CLOSURE_FRAMES, JOIN_FRAMES = frames_in(WORD_CLOSURE_S), frames_in(1.0)


class TextDecoder:
    """Decodes one utterance against the phrases of an active grammar that have free text."""

    def __init__(
        self, whole: Splice, active: ActiveGrammar, decoder: Decoder, *, rescore: bool
    ) -> None:
        self._whole, self._active, self._decoder, self._rescore = whole, active, decoder, rescore
        self.attempts: list[Result] = []
        """The result of every decoding so far, whether it was taken or not."""

    def framed(self) -> Result | None:
        """The utterance as a command's words and their text: the first accepted, or the best."""
        posteriors, results = self._whole.evidence.posteriors, []
        for framing in islice(framings(posteriors, self._active, posteriors), MOST_FRAMINGS):
            if self._has_speech(framing):
                results.append(self._judged(framing, 0))
                if results[-1].is_accepted:
                    break
        return max(results, key=lambda one: (one.is_accepted, one.confidence), default=None)

    def after_a_lead(self) -> tuple[Splice, Result] | None:
        """Some other speech, and the accepted command that follows it; None if there is none."""
        whole, posteriors = self._whole, self._whole.evidence.posteriors
        passable = silenced(posteriors, posteriors.max(axis=1), LEAD_COST)
        framing = next(framings(posteriors, self._active, passable), None)
        if framing is None or framing.phrase.arcs[0].is_text or not self._has_speech(framing):
            return None
        first, spoken = int(framing.phrase.spans[0, 0]), whole.evidence.spoken
        if spoken[:first].sum() < SHORTEST_SPEECH_FRAMES:
            return None
        if not (result := self._judged(framing, first)).is_accepted:
            return None
        frames = np.arange(len(whole), dtype=np.int32)
        is_lead = (frames < first) | (frames > np.flatnonzero(spoken)[-1])
        return whole.take(frames[is_lead]), replace(result, start_s=float(whole.times[first]))

    def bare(self) -> Result | None:
        """All of the utterance as the text of a phrase that is nothing else, if one is active.

        Its confidence is not known until it has been transcribed.
        """
        grammar, arcs = self._active.grammar, self._active.part.text_paths.bare
        if not arcs or self._whole.evidence.spoken.sum() < SHORTEST_SPEECH_FRAMES:
            return None
        path = (min(arcs, key=lambda arc: grammar.precedence([arc])),)
        texts = (self._span(0, len(self._whole)),)
        return Result(grammar.meaning(path), 1.0, None, Explanation(), path=path, texts=texts)

    def _has_speech(self, framing: Framing) -> bool:
        spoken = self._whole.evidence.spoken
        return all(spoken[a:b].sum() >= SHORTEST_SPEECH_FRAMES for a, b in framing.text_spans())

    def _judged(self, framing: Framing, first: int) -> Result:
        """The result for a framing's words, heard from the frame `first` with silence for text."""
        active, path, spans = self._active, framing.phrase.arcs, framing.text_spans()
        words = self._words_alone(spans, first)
        graph = active.part.text_paths.without_text
        among = active.with_part(graph=graph, arcs=framing.word_arcs)
        result = self._decoder.decode(words.evidence, among, rescore=self._rescore)
        own = [sound_of(arc.word) for arc in path if not arc.is_text]
        is_same = [sound_of(arc.word) for arc in result.words] == own
        result = replace(
            result,
            meaning=active.grammar.meaning(path),
            confidence=result.confidence * is_same,
            reason=result.reason if is_same else "not_in_vocabulary",
            explanation=words.retimed(result.explanation),
            path=path,
            texts=tuple(self._span(*span) for span in spans),
        )
        self.attempts.append(self._with_its_join_checked(result, framing))
        return self.attempts[-1]

    def _with_its_join_checked(self, result: Result, framing: Framing) -> Result:
        """The result, doubted if its first text follows with no pause and may be a word's end."""
        evidence, (join, last) = self._whole.evidence, framing.text_spans()[0]
        words = [*takewhile(lambda arc: not arc.is_text, result.path)]
        if result.reason or not words or not evidence.spoken[join : join + CLOSURE_FRAMES].any():
            return result
        if not self._rescore:
            return replace(result, wants_rescoring=True)
        first = max(int(framing.phrase.spans[0, 0]) - MARGIN_FRAMES, 0)
        speech = evidence.cut(first, min(join + JOIN_FRAMES, last))
        return self._decoder.checked_for_running_on(result, speech, words, self._active.grammar)

    def _words_alone(self, spans: list[tuple[int, int]], first: int) -> Splice:
        """The utterance with silence for its text, and for all that is before the frame `first`.

        A little of those stays next to the words, where a longer word can still be a competitor.
        """
        whole, is_other = self._whole, np.arange(len(self._whole)) < first
        for span in spans:
            is_other[slice(*span)] = True
        spoken = whole.evidence.spoken
        is_inner = np.maximum.accumulate(spoken) & np.maximum.accumulate(spoken[::-1])[::-1]
        reach = np.ones(2 * TALK_KEPT_FRAMES + 1)
        is_near = np.convolve(~is_other & is_inner, reach)[TALK_KEPT_FRAMES:-TALK_KEPT_FRAMES] > 0
        muted = replace(whole, evidence=as_silence(whole.evidence, is_other & is_inner))
        return muted.take(np.flatnonzero(is_near | ~is_inner).astype(np.int32)).without_pauses()

    def _span(self, first: int, last: int) -> TextSpan:
        times = self._whole.times[first:last].round(3).tolist()
        return TextSpan(self._whole.evidence.cut(first, last), times)
