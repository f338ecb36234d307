"""Enrolment and both profiles, from the command line and on real recordings."""

import numpy as np
import pytest

import slukh as library
from slukh.enrolment.enrolment import Enrolment
from slukh.voices.store import speakers_folder
from tests.offsets import at_each_offset
from tests.programs import objects, slukh
from tests.recordings import FILES, RATE, clip, spoken, verdicts

SENTENCES = [text for text in FILES if " " in text]
WORDS = [text for text in FILES if " " not in text]


@pytest.fixture(scope="module", params=["default", "paper"])
def speaker(request, tmp_path_factory):
    """The voice of the clips, enrolled on its sentences in one of the two ways."""
    listing = tmp_path_factory.mktemp("takes") / "list.tsv"
    rows = "".join(f"{FILES[text]}\t{text}\n" for text in SENTENCES)
    listing.write_text(f"file\ttext\n{rows}", encoding="utf-8")
    arguments = ["enroll", request.param, "--profile", request.param, "--from", listing]
    run = slukh(*arguments, PYTHONPROFILEIMPORTTIME="1")
    assert run.returncode == 0
    assert ("onnxruntime" in run.err) == (request.param == "default")
    return request.param


@pytest.mark.parametrize(("profile", "least"), [("default", 0.9), ("paper", 0.45)])
@at_each_offset
def test_a_speaker_enrolled_either_way_works_with_either_profile(speaker, profile, least):
    recognizer = library.Recognizer(
        WORDS, settings=library.load_settings(profile=profile), speaker=speaker
    )
    right = sum(
        verdicts(recognizer.feed(spoken(word)) + recognizer.flush()) == [word] for word in WORDS
    )
    assert right >= least * len(WORDS)


def test_paper_profile_loads_no_neural_model_and_explains_itself(speaker, write):
    arguments = [
        "--vocab",
        write("v.txt", "\n".join(WORDS)),
        "--profile",
        "paper",
        "--json",
        "--explain",
    ]
    run = slukh(
        "recognize", *arguments, "--speaker", speaker, FILES["спасибо"], PYTHONPROFILEIMPORTTIME="1"
    )
    [event] = objects(run)
    assert (event["text"], event["explanation"]["classes"]) == ("спасибо", "шпvшv")
    assert list(event["explanation"]["kept"]) == ["vocabulary", "classes", "vowels", "noise"]
    assert "scipy" in run.err
    assert "onnxruntime" not in run.err


def test_chunking_never_changes_the_paper_profiles_events(speaker):
    settings, samples = library.load_settings(profile="paper"), spoken(*WORDS[:3])
    recognizer = library.Recognizer(WORDS, settings=settings, speaker=speaker)
    whole = recognizer.feed(samples) + recognizer.flush()
    cuts = np.sort(np.random.default_rng(0).integers(len(samples), size=300))
    events = [event for chunk in np.split(samples, cuts) for event in recognizer.feed(chunk)]
    assert events + recognizer.flush() == whole
    assert len(whole) == 3


def test_paper_profile_asks_for_a_speaker():
    with pytest.raises(library.InputError, match="slukh enroll"):
        library.Recognizer(WORDS, settings=library.load_settings(profile="paper"))


def test_speakers_are_listed_and_removed(speaker):
    copy = speakers_folder() / "копия.npz"
    copy.write_bytes((speakers_folder() / f"{speaker}.npz").read_bytes())
    assert {speaker, "копия"} <= set(slukh("speakers").out.splitlines())
    assert [slukh("speakers", "remove", "копия").returncode for _ in range(2)] == [0, 2]
    assert not copy.exists()


@pytest.mark.parametrize(
    "text", ["режим воспроизведения", "нашу телефонную", "совы съели нашу систему"]
)
def test_take_that_is_not_its_text_is_refused(text):
    with pytest.raises(library.InputError, match="does not match"):
        Enrolment("x", neural=True).add(text, clip("нашу телефонную систему съели совы"))


def test_bad_rows_are_named_and_too_little_speech_leaves_the_old_profile(speaker, write):
    path = speakers_folder() / f"{speaker}.npz"
    before = path.read_bytes()
    rows = f"file\ttext\nmissing.wav\tда\n{FILES['пауза']}\tпонедельник\n{FILES['сто']}\tсто\n"
    run = slukh("enroll", speaker, "--from", write("list.tsv", rows))
    missing, mismatch, refusal = run.err.splitlines()
    assert ("line 2" in missing, "missing.wav" in missing, "line 3" in mismatch) == (True,) * 3
    assert ("is the least" in refusal, run.returncode, path.read_bytes()) == (True, 2, before)


def test_interrupted_enrolment_resumes_and_stores_no_audio():
    first = Enrolment("resumed", neural=True)
    for text in SENTENCES[:6]:
        first.add(text, clip(text))
    first.save_draft()
    second = Enrolment("resumed", neural=True)
    second.resume()
    np.testing.assert_equal(
        [vars(take) for take in second.takes], [vars(take) for take in first.takes]
    )
    with np.load(speakers_folder() / "resumed.draft") as arrays:
        assert max(max(arrays[name].shape, default=0) for name in arrays) < RATE / 10
    second.finish()
    assert [path.name for path in speakers_folder().glob("resumed.*")] == ["resumed.npz"]
