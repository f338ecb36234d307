import errno
import os
import pickle
import subprocess
import sys
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import slukh
from slukh.enrolment.script import SCRIPT
from slukh.russian.phonemes import PHONEMES
from slukh.russian.pronunciation import pronounce
from slukh.voices import store
from slukh.voices.voice import Correction, stock_voice
from tests.recordings import COMMANDS, spoken, verdicts


@pytest.mark.parametrize(
    "name", ["", ".", "..", "../x", "a/b", "a\\b", "/etc/x", "C:x", "a\0", "a\n", "NUL", "a" * 51]
)
def test_a_name_cannot_reach_outside_the_folder(name):
    for use in (
        store.load_voice,
        store.remove_speaker,
        lambda n: store.save_voice(n, stock_voice()),
    ):
        with pytest.raises(slukh.InputError, match="cannot name a speaker"):
            use(name)


def test_profile_comes_back_whole_and_can_be_listed_and_removed():
    voice = replace(stock_voice(), correction=Correction(np.ones((3, 49), np.float32), "abc"))
    store.save_voice("Андрей Б. 2", voice)
    np.testing.assert_equal(store.load_voice("Андреи\u0306 Б. 2").to_arrays(), voice.to_arrays())
    assert "Андрей Б. 2" in store.speaker_names()
    store.remove_speaker("Андрей Б. 2")
    with pytest.raises(slukh.InputError, match="there is no speaker"):
        store.load_voice("Андрей Б. 2")


def test_a_full_disk_leaves_the_old_profile_whole(monkeypatch):
    def fail(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = store.save_voice("full", stock_voice())
    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match=r"No space.*full\.npz"):
        store.save_voice("full", replace(stock_voice(), durations=np.zeros((49, 2))))
    assert path.read_bytes() == before
    assert list(path.parent.glob("*.partial")) == []


def test_a_kill_in_the_middle_of_writing_leaves_the_old_profile_whole():
    path = store.save_voice("killed", stock_voice())
    before, names = path.read_bytes(), store.speaker_names()
    program = (
        "import os, sys, pathlib; from slukh.voices import store; "
        "os.fsync = lambda _: os._exit(9); "
        "store.write_arrays(pathlib.Path(sys.argv[1]), {'other': 1})"
    )
    assert subprocess.run([sys.executable, "-c", program, path], check=False).returncode == 9
    assert (path.read_bytes(), store.speaker_names()) == (before, names)
    for partial in path.parent.glob("*.partial"):
        partial.unlink()


@pytest.mark.parametrize("damage", ["cut", "empty", "pickle", "objects", "newer"])
def test_profile_that_cannot_be_trusted_is_refused(damage):
    path = store.save_voice("damaged", stock_voice())
    if damage == "objects":
        np.savez(path, version=1, **stock_voice().to_arrays() | {"durations": np.array([{}])})
    elif damage == "newer":
        np.savez(path, version=2)
    else:
        contents = {"cut": path.read_bytes()[:5000], "empty": b"", "pickle": pickle.dumps({})}
        path.write_bytes(contents[damage])
    with pytest.raises(slukh.InputError, match="Upgrade" if damage == "newer" else "is damaged"):
        store.load_voice("damaged")


def test_correction_for_another_encoder_is_set_aside_with_a_notice(caplog):
    ruinous = Correction(np.random.default_rng(0).standard_normal((384, 49), np.float32), "other")
    store.save_voice("old", replace(stock_voice(), correction=ruinous))
    assert verdicts(slukh.Recognizer(COMMANDS, speaker="old").feed(spoken("спасибо"))) == [
        "спасибо"
    ]
    assert "Enrol again" in caplog.text


def test_script_holds_every_phoneme_three_times():
    words = " ".join(SCRIPT).lower().split()
    seen = Counter(
        p
        for w in words
        for sounds in zip(*pronounce(w), strict=True)
        for p in {s[0] for s in sounds}
    )
    assert [p for p in PHONEMES[1:] if seen[p] < 3 and p != "ъ"] == []
