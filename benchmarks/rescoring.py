"""What the large model costs, against the small one alone in the same run. Install it first."""

import time

import numpy as np

import slukh
from benchmarks.corpus import QUIET_DB, Corpus, Trial, row
from slukh.endpoint.protocol import cut_recording
from slukh.graph.vocabulary import grammar_of
from slukh.profiles.choosing import profile_for

MODELS = ("small", "large")


def decisions_ms(trial: Trial) -> list[tuple[float, float, bool]]:
    """The time of each decision with either model, and whether the large one was asked."""
    small, large = (profile_for(slukh.load_settings(model=model), None) for model in MODELS)
    grammar, rows = grammar_of(slukh.Vocabulary(trial.phrases)), []
    active = grammar.active()
    for utterance in cut_recording(trial.samples, small.endpointer()):
        if utterance.evidence:
            began = time.process_time()
            small.decode(utterance.evidence, active)
            between = time.process_time()
            asked = large.decode(utterance.evidence, active).explanation.model == "large"
            rows.append((1000 * (between - began), 1000 * (time.process_time() - between), asked))
    return rows


def stream_s(trial: Trial, model: str) -> float:
    """The CPU time that a trial's whole stream takes with the `small` or the `large` model."""
    recognizer = slukh.Recognizer(trial.phrases, settings=slukh.load_settings(model=model))
    began = time.process_time()
    recognizer.feed(trial.samples)
    return time.process_time() - began


def main() -> None:
    corpus = Corpus.from_arguments(__doc__, or_public=True)
    row("SNR", "doubtful", "added to one, ms", "at the 95th percentile", "CPU to the small one's")
    for snr_db in (QUIET_DB, 6):
        trials = list(corpus.trials(snr_db, most=2))
        small, large, asked = np.array([one for trial in trials for one in decisions_ms(trial)]).T
        added = np.percentile((large - small)[asked > 0], [50, 95])
        alone, both = np.sum([[stream_s(t, model) for model in MODELS] for t in trials], axis=0)
        row(f"{snr_db} dB", asked.mean(), *(f"{ms:.0f}" for ms in added), f"{both / alone:.2f}")


if __name__ == "__main__":
    main()
