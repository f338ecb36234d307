"""One other voice that never stops: alone, and with a command over it now and then."""

import random

import numpy as np

import slukh
from benchmarks.corpus import PHRASES, Corpus, row
from slukh.evaluation.scoring import match, score
from slukh.evaluation.streams import SPEECH_RMS, lay_out, speech_in
from slukh.units import RATE, Samples

DOWN_DB = 15
# Some gaps are longer than the longest utterance, so that the talk has been given up on.
GAPS_S = (2, 14)
BREATH_SAMPLES = RATE // 5
COMMANDS = 25


def monologue(corpus: Corpus, voice: str) -> Samples:
    """A voice's long sentences end to end at unit power, with only a breath between them."""
    sentences = (clip.samples[speech_in(clip.samples)] for clip in corpus.choose(voice, 5, 100))
    return np.concatenate([np.pad(one / one.std(), (0, BREATH_SAMPLES)) for one in sentences])


def fired(vocabulary: list[str] | str, samples: Samples) -> list[slukh.Command]:
    """The commands that a new recognizer fires on the audio."""
    recognizer = slukh.Recognizer(vocabulary)
    events = recognizer.feed(samples) + recognizer.flush()
    return [event for event in events if isinstance(event, slukh.Command)]


def main() -> None:
    corpus, rng = Corpus.from_arguments(__doc__), random.Random(0)
    row("television", "alone, minutes", "fired", "commands over it", "right", "false or wrong")
    for television, user in (("ivr", "stamps"), ("stamps", "ivr")):
        talk = monologue(corpus, television)[: 4 * 60 * RATE]
        alone = fired("desktop", talk * np.float32(SPEECH_RMS))
        clips = corpus.choose(user, 1, 3)[:PHRASES]
        gaps_s = [rng.uniform(*GAPS_S) for _ in range(COMMANDS + 1)]
        samples, spans = lay_out([c.samples for c in clips[:COMMANDS]], gaps_s, talk, DOWN_DB)
        said = [
            (clip.text, frozenset({(clip.text, frozenset())}), span)
            for clip, span in zip(clips, spans, strict=False)
        ]
        result = score(match(said, fired([clip.text for clip in clips], samples)))
        counts = result.commands, result.right, result.wrong + result.false_accepts
        row(television, round(len(talk) / RATE / 60), len(alone), *counts)


if __name__ == "__main__":
    main()
