"""What each pruning stage of the default profile keeps of 250 phrases, and what it loses."""

import numpy as np

import slukh
from benchmarks.corpus import Corpus, row
from slukh.decoding.search.pruning import beams_of, prune
from slukh.endpoint.protocol import cut_recording
from slukh.graph.vocabulary import grammar_of
from slukh.profiles.choosing import profile_for

PHRASES = 250


def main() -> None:
    corpus, settings = Corpus.from_arguments(__doc__), slukh.load_settings()
    profile = profile_for(settings, None)
    row("voice", "SNR", "stage", "phrases kept", "true phrase lost")
    for voice in ("ivr", "stamps"):
        clips = corpus.choose(voice, 1, 5)[:PHRASES]
        grammar = grammar_of(slukh.Vocabulary([clip.text for clip in clips]))
        graph, arcs = grammar.graph, grammar.active().arcs
        for snr_db in (40, 12, 6):
            results = []
            for clip in clips:
                utterances = cut_recording(corpus.scene(clip, snr_db).samples, profile.endpointer())
                if not utterances:
                    continue
                heard = max(utterances, key=lambda u: u.end_s - u.start_s).evidence
                stages = prune(graph, grammar.lexicon, arcs, heard.posteriors, beams_of(settings))
                kept = [{graph.arcs[arc].command for arc in stage.arcs} for stage in stages]
                results.append([(len(k) / len(clips), clip.text not in k) for k in kept])
            for name, means in zip(
                ("classes", "vowels", "phonemes"), np.mean(results, axis=0), strict=True
            ):
                row(f"{voice} ({len(clips)})", snr_db, name, *means)


if __name__ == "__main__":
    main()
