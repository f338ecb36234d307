"""Whether confidence means what it says, and what each sensitivity trades, with a picture."""

from itertools import pairwise

import numpy as np
from matplotlib.figure import Figure

import slukh
from benchmarks.corpus import QUIET_DB, Corpus, row
from slukh.evaluation.scoring import SENSITIVITIES, Outcome, is_right, score

SNRS_DB = (QUIET_DB, 12, 6)
BANDS = (0, 0.1, 0.3, 0.5, 0.7, 0.85, 0.95, 1.01)
SHOWN = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
PICTURE = "docs/confidence.png"


def hear(corpus: Corpus, snr_db: float) -> list[Outcome]:
    """The outcomes of all the corpus's trials at one SNR, at the highest sensitivity."""
    outcomes = []
    for trial in corpus.trials(snr_db):
        recognizer = slukh.Recognizer(trial.phrases, settings=slukh.load_settings(sensitivity=1))
        events = recognizer.feed(trial.samples) + recognizer.flush()
        outcomes += trial.outcomes([event for event in events if isinstance(event, slukh.Command)])
    return outcomes


def main() -> None:
    corpus, figure = (
        Corpus.from_arguments(__doc__, or_public=True),
        Figure((10, 4.2), layout="tight"),
    )
    heard = {snr_db: hear(corpus, snr_db) for snr_db in SNRS_DB}
    left, right = figure.subplots(1, 2)

    events = [
        (e.confidence, is_right(e, o)) for own in heard.values() for o in own for e in o.fired
    ]
    bands = [[e for e in events if low <= e[0] < high] for low, high in pairwise(BANDS)]
    said, was = np.array([np.mean(band, axis=0) for band in bands]).T
    row("confidence", *(f"{value:.2f}" for value in said))
    row("share that is right", *(f"{value:.2f}" for value in was))
    row("events", *map(len, bands))
    left.plot([0, 1], [0, 1], ":", color="grey")
    left.plot(said, was, "o-")
    left.set(xlabel="confidence", ylabel="share that is right", title="Reliability")

    print()
    row("sensitivity", *map(str, SHOWN))
    default = slukh.load_settings().sensitivity
    for snr_db, outcomes in heard.items():
        scores = {value: score(outcomes, value) for value in sorted({*SENSITIVITIES, default})}
        points = {
            value: (100 * s.false_accepts / s.strangers, 100 * (1 - s.right / s.commands))
            for value, s in scores.items()
        }
        row(f"{snr_db} dB", *("{1:.1f}, {0:.1f}".format(*points[value]) for value in SHOWN))
        right.plot(*zip(*points.values(), strict=True), ".-", label=f"{snr_db} dB SNR")
        right.plot(*points[default], "ko", fillstyle="none", markersize=10)
        for value in (0.1, 0.8):
            right.annotate(f" {value}", points[value], fontsize=8)
    title = f"By sensitivity; the default, {default}, is ringed"
    right.set(xlabel="false accepts, %", ylabel="misses, %", title=title, xlim=0, ylim=0)
    right.legend()
    figure.savefig(PICTURE, dpi=90)


if __name__ == "__main__":
    main()
