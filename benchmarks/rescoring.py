"""What the second pass costs, against the first alone in one run. Install the large model first."""

import time
from contextlib import AbstractContextManager, nullcontext
from unittest import mock

import numpy as np

import slukh
from benchmarks.corpus import QUIET_DB, Corpus, Trial, row
from slukh.decoding.second_pass import SecondPass
from slukh.endpoint.protocol import cut_recording
from slukh.graph.vocabulary import grammar_of
from slukh.profiles.choosing import profile_for

MODELS = ("small", "large")


def first_pass_alone() -> AbstractContextManager:
    """No setting turns the second pass off, so the decoder is told that it is never wanted."""
    return mock.patch.object(SecondPass, "is_wanted", return_value=False)


def added_ms(trial: Trial, model: str) -> list[float]:
    """The time that the second pass adds to each decision; NaN where it is not asked."""
    decoder, added = profile_for(slukh.load_settings(model=model), None), []
    active = grammar_of(slukh.Vocabulary(trial.phrases)).active()
    for utterance in cut_recording(trial.samples, decoder.endpointer()):
        if utterance.evidence:
            began = time.process_time()
            with first_pass_alone():
                decoder.decode(utterance.evidence, active)
            between = time.process_time()
            why = decoder.decode(utterance.evidence, active).explanation
            more_s = time.process_time() - between - (between - began)
            is_asked = why.model == "large" or why.transcript is not None
            added.append(1000 * more_s if is_asked else np.nan)
    return added


def stream_s(trial: Trial, model: str, passes: AbstractContextManager) -> float:
    """The CPU time that a trial's whole stream takes with the `small` or the `large` model."""
    recognizer = slukh.Recognizer(trial.phrases, settings=slukh.load_settings(model=model))
    with passes:
        began = time.process_time()
        recognizer.feed(trial.samples)
        return time.process_time() - began


def main() -> None:
    corpus = Corpus.from_arguments(__doc__, or_public=True)
    row("SNR", "model", "doubtful", "added to one, ms", "95th percentile", "CPU to the first pass")
    for snr_db in (QUIET_DB, 6):
        trials = list(corpus.trials(snr_db, most=2))
        for model in MODELS:
            added = np.array([ms for trial in trials for ms in added_ms(trial, model)])
            times = (f"{ms:.0f}" for ms in np.nanpercentile(added, [50, 95]))
            ways = first_pass_alone, nullcontext
            alone, both = np.sum([[stream_s(t, model, w()) for w in ways] for t in trials], axis=0)
            row(f"{snr_db} dB", model, np.isfinite(added).mean(), *times, f"{both / alone:.2f}")


if __name__ == "__main__":
    main()
