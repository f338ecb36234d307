"""What rivals add to a decision, as a ratio to the rest of it in the same run."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np

import slukh
from benchmarks.corpus import PHRASES, Corpus, row
from slukh.decoding import decoder
from slukh.endpoint.protocol import cut_recording
from slukh.graph.grammar import Listening
from slukh.graph.vocabulary import grammar_of
from slukh.profiles.choosing import profile_for

spent_s: list[float] = []


def timed(function: Callable[..., Any]) -> Callable[..., Any]:
    def run(*arguments: Any) -> list[Any]:
        start = time.process_time()
        found = list(function(*arguments))
        spent_s.append(time.process_time() - start)
        return found

    return run


def main() -> None:
    corpus, profile = Corpus.from_arguments(__doc__), profile_for(slukh.load_settings(), None)
    decoder.contests_of, decoder.number_rivals = map(
        timed, (decoder.contests_of, decoder.number_rivals)
    )
    row("voice", "words", "the rest, ms", "rivals, ms", "at the 95th percentile", "to the rest")
    for voice in ("ivr", "numbers"):
        clips = corpus.choose(voice, 1, 3)[:PHRASES]
        grammar = grammar_of(slukh.Vocabulary([clip.text for clip in clips]))
        listening = Listening(grammar, grammar.graph, grammar.active_arcs(None, asleep=False))
        cut = (cut_recording(corpus.scene(clip).samples, profile.endpointer()) for clip in clips)
        heard = [one.heard for utterances in cut for one in utterances if one.heard]
        for words in ("new", "met before"):
            rivals_ms, rest_ms = [], []
            for evidence in heard:
                spent_s.clear()
                start = time.process_time()
                profile.decide(evidence, listening)
                rest_ms.append(1000 * (time.process_time() - start - sum(spent_s)))
                rivals_ms.append(1000 * sum(spent_s))
            rest, rivals = np.median(rest_ms), np.median(rivals_ms)
            figures = rest, rivals, np.percentile(rivals_ms, 95), rivals / rest
            row(voice, words, *(f"{figure:.2g}" for figure in figures))


if __name__ == "__main__":
    main()
