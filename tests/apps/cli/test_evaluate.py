"""`slukh evaluate` on real recordings, and the scoring that the benchmarks share with it."""

import json
from functools import partial

import pytest
import soundfile

from slukh import Command, Vocabulary
from slukh.evaluation.meanings import Meanings
from slukh.evaluation.scoring import match, score, suggest_sensitivity
from slukh.graph.vocabulary import grammar_of
from tests.programs import slukh
from tests.recordings import FILES, RATE, STRANGER, hiss

VOCABULARY = """
commands:
  folder: {say: "директория {n}", confirm: true}
  mode: режим (записи|воспроизведения)
  thanks: спасибо
slots:
  n: {range: [1, 99]}
modes: {first: [mode], second: [thanks]}
"""
# The last two are labelled wrongly on purpose: a wrong command, and a false accept.
ROWS = {
    "директория пять": "Директория 5.",
    "режим записи": "режим воспроизведения",
    "спасибо": "спасибо",
    "понедельник": "режим записи",
    STRANGER: STRANGER,
    "директория восемь": "директория семь",
    "режим воспроизведения": "-",
}


@pytest.fixture
def evaluate(write):
    def run(*flags, more=""):
        rows = "".join(f"{FILES[said]}\t{text}\n" for said, text in ROWS.items())
        listing = write("list.tsv", f"file\ttext\n{rows}{more}")
        return slukh("evaluate", listing, "--vocab", write("v.yaml", VOCABULARY), *flags)

    return run


def test_each_kind_of_outcome_is_counted_and_listed(evaluate):
    report = json.loads(evaluate("--json").out)
    counts = [report[name] for name in ("commands", "right", "wrong", "strangers", "false_accepts")]
    assert counts == [5, 3, 1, 2, 1]
    assert {one["said"]: one["fired"] for one in report["confusions"]} == {
        "режим записи": None,
        "директория семь": "директория восемь",
        "-": "режим воспроизведения",
    }


def test_noise_is_mixed_in(evaluate, tmp_path):
    soundfile.write(tmp_path / "noise.wav", hiss(2, 0.1), RATE)
    report = json.loads(evaluate("--json", "--noise", tmp_path / "noise.wav", "--snr", -10).out)
    assert report["right"] < 3


def test_a_missing_file_is_named_by_its_line_and_the_rest_are_scored(evaluate):
    run = evaluate(more="gone.wav\tспасибо\n")
    assert (run.returncode, "line 9" in run.err, "right 3 (60.0%)" in run.out) == (2, True, True)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("директория двадцать два", {("folder", frozenset({("n", 22)}))}),
        ("ДИРЕКТОРИЯ 22!", {("folder", frozenset({("n", 22)}))}),
        ("директория сто", set()),
        ("спасибо большое", set()),
        ("你好", set()),
    ],
)
def test_a_text_means_what_it_would_if_it_were_said(write, text, meant):
    assert Meanings(grammar_of(Vocabulary(write("v.yaml", VOCABULARY)))).of(text) == meant


@pytest.mark.parametrize(
    ("strangers", "suggested"), [([], 0.5), ([0.1], 0.7), ([0.1, 0.4], 0.5), ([0.62], 0.35)]
)
def test_a_false_command_outweighs_several_misses_in_the_suggestion(strangers, suggested):
    chances = [(c, {("a", frozenset())}) for c in (0.9, 0.58, 0.32)] + [
        (c, set()) for c in strangers
    ]
    fired = [
        Command(start=n, end=n + 1, decided=n + 1, confidence=chance, text="a", command="a")
        for n, (chance, _) in enumerate(chances)
    ]
    outcomes = match([("a", meant, (n, n + 1)) for n, (_, meant) in enumerate(chances)], fired)
    assert suggest_sensitivity(partial(score, outcomes), 0.5) == suggested
