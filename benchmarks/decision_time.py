"""The processor time that an utterance takes, with PocketSphinx's on the same streams beside it.

Slukh encodes an utterance early in the pause, and decides a moment later.
"""

import random
import time
from itertools import product

import numpy as np

import slukh
from benchmarks import peer
from benchmarks.corpus import QUIET_DB, Corpus, Trial, row
from slukh.acoustics.encoder import stock_encoder
from slukh.endpoint.protocol import cut_recording
from slukh.graph.vocabulary import grammar_of
from slukh.profiles.choosing import profile_for
from slukh.units import FRAME_SAMPLES

SIZES = (50, 5_000, 50_000)
# With 50,000 phrases, PocketSphinx had not got through the streams after five minutes.
MOST_FOR_THE_PEER = 5_000


def widened(trial: Trial, corpus: Corpus, size: int) -> list[str]:
    """The trial's phrases, filled up to `size` with pairs of the corpus's words."""
    words = sorted({word for clip in corpus.choose("stamps", 1, 3) for word in clip.text.split()})
    pairs = random.Random(0).sample(list(product(words, words)), size - len(trial.phrases))
    return trial.phrases + list(map(" ".join, pairs))


def time_slukh(trial: Trial, phrases: list[str]) -> list[tuple[float, float]]:
    """Each utterance's CPU seconds: for the decision alone, and with the encoding before it."""
    profile, grammar = (
        profile_for(slukh.load_settings(), None),
        grammar_of(slukh.Vocabulary(phrases)),
    )
    active = grammar.active()
    times = []
    for utterance in cut_recording(trial.samples, profile.endpointer()):
        if utterance.evidence is not None:
            first = round(utterance.origin_s * peer.RATE)
            audio = trial.samples[first : first + len(utterance.evidence.spoken) * FRAME_SAMPLES]
            began = time.process_time()
            stock_encoder().analyze(audio)
            heard = time.process_time()
            profile.decode(utterance.evidence, active)
            times.append((time.process_time() - heard, time.process_time() - began))
    return times


def time_pocketsphinx(trial: Trial, phrases: list[str]) -> list[float]:
    """The CPU seconds that PocketSphinx takes to decode each utterance."""
    decode, times = peer.start_pocketsphinx(phrases), []
    for speech, *_ in peer.utterances((trial.samples.clip(-1, 1) * 32767).astype("<i2").tobytes()):
        began = time.process_time()
        decode(speech)
        times.append(time.process_time() - began)
    return times


def main() -> None:
    corpus = Corpus.from_arguments(__doc__, or_public=True)
    row("phrases", "the decision", "with the encoder", "PocketSphinx", "ratio")
    for size in SIZES:
        pairs = [(t, widened(t, corpus, size)) for t in corpus.trials(QUIET_DB, most=1)]
        ours = np.percentile([one for pair in pairs for one in time_slukh(*pair)], 95, axis=0)
        cells = [f"{1000 * seconds:.1f} ms" for seconds in ours]
        if size <= MOST_FOR_THE_PEER:
            theirs = np.percentile([one for pair in pairs for one in time_pocketsphinx(*pair)], 95)
            cells += [f"{1000 * theirs:.1f} ms", f"{ours[1] / theirs:.2f}"]
        row(size, *cells)


if __name__ == "__main__":
    main()
