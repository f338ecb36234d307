"""`slukh segment` and `slukh align`."""

import re
import subprocess

import pytest

from tests.programs import objects, require, slukh
from tests.recordings import FILES

PHRASE = "для справки нажмите ноль"
READ_IN_PRAAT = """form Grid
    text path
endform
Read from file: path$
tiers = Get number of tiers
for tier to tiers
    name$ = Get tier name: tier
    append$ = name$ + ":"
    intervals = Get number of intervals: tier
    for interval to intervals
        label$ = Get label of interval: tier, interval
        append$ = append$ + " " + label$
    endfor
    appendInfoLine: append$
endfor
"""


def opened_in_praat(path, write):
    require("praat_nogui")
    command = ["praat_nogui", "--run", write("read.praat", READ_IN_PRAAT), path]
    lines = subprocess.check_output(command, encoding="utf-8").splitlines()
    return {name: labels.split() for name, labels in (line.split(":") for line in lines)}


def test_segment_gives_the_same_marks_as_text_json_and_textgrid(write, tmp_path):
    rows = objects(slukh("segment", FILES["спасибо"], "--json"))
    lines = [line.split("\t") for line in slukh("segment", FILES["спасибо"]).out.splitlines()]
    assert [(tier, label) for tier, _, _, label in lines] == [(r["tier"], r["label"]) for r in rows]
    assert "".join(row["label"] for row in rows if row["tier"] == "classes").lstrip("п") == "шпvшv"

    slukh("segment", FILES["спасибо"], "--output", tmp_path / "a.TextGrid")
    tiers = opened_in_praat(tmp_path / "a.TextGrid", write)
    assert list(tiers) == ["speech", "syllables", "voicing", "sounds", "classes"]
    assert [label for labels in tiers.values() for label in labels] == [r["label"] for r in rows]


def test_segment_draws_a_picture(tmp_path):
    assert slukh("segment", FILES["спасибо"], "-o", tmp_path / "a.svg").returncode == 0
    picture = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert all(text in picture for text in ("EFP", "start threshold", "ш"))


@pytest.mark.parametrize("method", ["encoder", "cepstra"])
def test_align_writes_tiers_that_praat_opens(write, tmp_path, method):
    grid = tmp_path / "выход.TextGrid"
    slukh(
        "align", FILES[PHRASE], "--text", 'Для "справки" нажмите 0.', "-o", grid, "--method", method
    )
    tiers = opened_in_praat(grid, write)
    assert tiers["words"] == ["Для", "справки", "нажмите", "0"]
    assert re.match(r"дл'.спр[Аа]фк'", "".join(tiers["phones"]))


def test_align_takes_a_list_names_bad_rows_and_scores_against_references(write, tmp_path):
    slukh("align", FILES[PHRASE], "--text", PHRASE, "-o", tmp_path / "ref.TextGrid")
    rows = [
        "file\ttext\treference",
        f"{FILES[PHRASE]}\t{PHRASE}\tref.TextGrid",
        "none.wav\tнет",
        f"{FILES['пауза']}\tпауза",
        f"{FILES['пауза']}\tпауза",
    ]
    run = slukh("align", write("list.tsv", "\n".join(rows)), "--output", tmp_path / "out")
    assert re.fullmatch(r"Aligned 3 of 4 recordings\. CS (99|100)\.\d%, BC 100\.0%\n", run.out)
    assert (run.returncode, "line 3" in run.err, "none.wav" in run.err) == (2, True, True)
    assert len(list((tmp_path / "out").glob("*.TextGrid"))) == 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["align"], "--text"),
        (["align", "--text", "да", "-o", "a.wav"], "must end in"),
        (["align", "--text", "да", "-o", "no/such/a.TextGrid"], "cannot be written"),
        (["align", "--text", "東"], "cannot pronounce"),
        (["align", "--text", "понедельник " * 20], "too short for the text"),
        (["segment", "--set", "sensitivity=1"], "paper profile has no setting"),
    ],
    ids=range(6),
)
def test_bad_usage_is_one_line_and_status_2(arguments, message):
    run = slukh(*arguments, FILES["сто"])
    assert (run.returncode, len(run.err.splitlines()), message in run.err) == (2, 1, True)
