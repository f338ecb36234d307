"""What online speaker adaptation gains in a long stream, and what it costs when things change.

Every phrase that has a near miss is said once. The vocabulary has half of the phrases and the near
misses of the others, and then the reverse.
"""

import csv
import random
from collections.abc import Callable

import numpy as np

import slukh
from benchmarks.corpus import QUIET_DB, Clip, Corpus, Trial, row
from slukh.evaluation.scoring import Outcome, score
from slukh.evaluation.streams import lay_out
from slukh.units import RATE

GAP_S = 1.2
FAVOURITES = 5


def stream(corpus: Corpus, clips: list[Clip], phrases: list[str], gains_db: list[float]) -> Trial:
    """A trial of the clips in a quiet room, each with its own gain, for `phrases` as commands."""
    laid = [clip.samples for clip in clips], [GAP_S] * (len(clips) + 1), corpus.noise
    (speech, spans), (samples, _) = lay_out(*laid, np.inf), lay_out(*laid, QUIET_DB)
    for (start, end), gain_db in zip(spans, gains_db, strict=True):
        own = slice(round((start - GAP_S / 2) * RATE), round((end + GAP_S / 2) * RATE))
        samples[own] += speech[own] * np.float32(10 ** (gain_db / 20) - 1)
    return Trial(phrases, samples, [(c.text, span) for c, span in zip(clips, spans, strict=True)])


def outcomes(trial: Trial, *, adapt: bool) -> list[Outcome]:
    """What a new recognizer makes of a trial, with or without speaker adaptation."""
    recognizer = slukh.Recognizer(trial.phrases, settings=slukh.load_settings(adapt=adapt))
    events = recognizer.feed(trial.samples) + recognizer.flush()
    return trial.outcomes([event for event in events if isinstance(event, slukh.Command)])


def main() -> None:
    corpus, rng = Corpus.from_arguments(__doc__), random.Random(0)
    with (corpus.folder / "speech/near.tsv").open(encoding="utf-8") as file:
        near = {line["text"]: line["near"] for line in csv.DictReader(file, delimiter="\t")}
    voices = [[c for c in corpus.choose(v, 1, 3) if c.text in near] for v in ("ivr", "stamps")]
    both = rng.sample([*voices[0], *voices[1]], sum(map(len, voices)))
    cases: dict[str, tuple[list[list[Clip]], Callable[[int], float], int]] = {
        "one voice": (voices, lambda _: 0, 0),
        "two voices, in any order": ([both], lambda _: 0, 0),
        "each phrase up to 6 dB louder or softer": (voices, lambda _: rng.uniform(-6, 6), 0),
        "12 dB softer for every other 20 phrases": (voices, lambda n: -12 * (n // 20 % 2), 0),
        "after five commands, said 40 times each": (voices, lambda _: 0, 40),
    }
    row("stream", "right, with adapt: false", "near misses", "right, with adapt", "near misses")
    for name, (groups, gain_db, repeats) in cases.items():
        found: dict[bool, list[Outcome]] = {False: [], True: []}
        for clips, half in ((clips, half) for clips in groups for half in (0, 1)):
            said = {clip.text for clip in clips}
            phrases = {c.text for c in clips[half::2]} | {
                near[c.text] for c in clips[1 - half :: 2]
            } - said
            before = clips[half::2][:FAVOURITES] * repeats
            played = [*before, *clips]
            trial = stream(corpus, played, sorted(phrases), [*map(gain_db, range(len(played)))])
            for adapt, results in found.items():
                results.extend(outcomes(trial, adapt=adapt)[len(before) :])
        shares = [
            (s.right / s.commands, s.false_accepts / s.strangers)
            for s in map(score, found.values())
        ]
        row(name, *shares[0], *shares[1])


if __name__ == "__main__":
    main()
