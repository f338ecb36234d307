"""Kernels are compiled once, and then run with no numba."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from slukh.runtime import compiling, kernels

STEP = 2.0


def scale(values, times, scaled):
    for place in range(len(values)):
        scaled[place] = values[place] * times + STEP


def tripled():
    scaled = np.zeros(3)
    kernels.Kernel(scale)(np.arange(6.0)[::2], 3, scaled)
    return scaled.tolist()


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(kernels, "_folders", lambda: [tmp_path])
    return tmp_path


def test_kept_code_is_used_unless_it_is_damaged_or_out_of_date(folder, monkeypatch):
    assert tripled() == [2, 8, 14]
    with monkeypatch.context() as patch:
        patch.delattr(compiling, "compile_entry")
        assert tripled() == [2, 8, 14]
    [kept] = folder.iterdir()
    kept.write_bytes(kept.read_bytes()[:-100])
    assert tripled() == [2, 8, 14]
    monkeypatch.setitem(globals(), "STEP", 1.0)
    assert tripled() == [1, 7, 13]


def test_if_the_code_cannot_stand_alone_numba_runs_it(folder, monkeypatch):
    monkeypatch.setattr(compiling, "llvm", None)
    assert (tripled(), list(folder.iterdir())) == ([2, 8, 14], [])


def test_no_utterance_waits_for_a_kernel(write):
    vocabulary = write("v.yaml", "{commands: {a: пауза, b: режим записи}, skip_words: [сегодня]}")
    program = """
import sys, slukh, slukh.runtime.kernels
from tests.recordings import join, verdicts
recognizer = slukh.Recognizer(sys.argv[1])
del slukh.runtime.kernels.Kernel._entry
speech = join(1.0, "сегодня", 0.1, "режим записи", 1.5, "пароль", 1.5)
print(ascii(verdicts(recognizer.feed(speech))))
"""
    root = Path(__file__).parents[2]
    heard = subprocess.check_output(
        [sys.executable, "-c", program, vocabulary], cwd=root, text=True
    )
    assert heard.strip() == ascii(["режим записи", "not_in_vocabulary"])
