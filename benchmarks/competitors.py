"""What competitors add to a decision, as a ratio to the rest of it in the same run."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np

import slukh
from benchmarks.corpus import PHRASES, Corpus, row
from slukh.decoding import ranking
from slukh.endpoint.protocol import cut_recording
from slukh.graph.vocabulary import grammar_of
from slukh.profiles.choosing import profile_for

spent_s: list[float] = []


def timed(function: Callable[..., Any]) -> Callable[..., Any]:
    """A wrapper that runs a generator to its end, and adds the CPU time to the list `spent_s`."""

    def run(*arguments: Any) -> list[Any]:
        start = time.process_time()
        found = list(function(*arguments))
        spent_s.append(time.process_time() - start)
        return found

    return run


def main() -> None:
    corpus, profile = Corpus.from_arguments(__doc__), profile_for(slukh.load_settings(), None)
    ranking.word_competitors, ranking.number_competitors = map(
        timed, (ranking.word_competitors, ranking.number_competitors)
    )
    row(
        "voice", "words", "the rest, ms", "competitors, ms", "at the 95th percentile", "to the rest"
    )
    for voice in ("ivr", "numbers"):
        clips = corpus.choose(voice, 1, 3)[:PHRASES]
        grammar = grammar_of(slukh.Vocabulary([clip.text for clip in clips]))
        active = grammar.active()
        cut = (cut_recording(corpus.scene(clip).samples, profile.endpointer()) for clip in clips)
        heard = [one.evidence for utterances in cut for one in utterances if one.evidence]
        for words in ("new", "met before"):
            competitors_ms, rest_ms = [], []
            for evidence in heard:
                spent_s.clear()
                start = time.process_time()
                profile.decode(evidence, active)
                rest_ms.append(1000 * (time.process_time() - start - sum(spent_s)))
                competitors_ms.append(1000 * sum(spent_s))
            rest, competitors = np.median(rest_ms), np.median(competitors_ms)
            figures = rest, competitors, np.percentile(competitors_ms, 95), competitors / rest
            row(voice, words, *(f"{figure:.2g}" for figure in figures))


if __name__ == "__main__":
    main()
