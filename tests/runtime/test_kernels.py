"""Kernels are compiled at the first start, with a notice, and never while audio is fed."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.programs import isolated

ROOT = Path(__file__).parents[2]
PROGRAM = """
import logging
from slukh.runtime.kernels import kernel, load_kernels

@kernel
def double(number):
    return 2 * number

logging.basicConfig(level="INFO", format="%(message)s")
load_kernels(lambda: print(double(21)))
"""
FEEDING = """
import sys, slukh
from numba.core import event
from slukh.decoding.search import beam_search
from tests.recordings import join, pcm, verdicts

recognizer = slukh.Recognizer(["пауза"])
speech = join(1.0, "сегодня", 0.1, "режим записи", 1.5, "пароль", 1.5, "сорок", 0.6, "два", 1.5)
with event.install_recorder("numba:compiler_lock") as compiled_or_loaded:
    recognizer.vocabulary = sys.argv[1]
    heard = recognizer.feed(speech)
    beam_search.MANY_ARCS = beam_search.ARCS_A_WORD = 0
    speech.flags.writeable = False
    for audio in (speech, pcm(speech), speech.astype(float).repeat(2)[::2]):
        assert verdicts(recognizer.feed(audio)) == verdicts(heard)
print(ascii(verdicts(heard)), len(compiled_or_loaded.buffer))
"""


def start(program, *prefix):
    environment = {n: v for n, v in os.environ.items() if n != "NUMBA_CACHE_DIR"}
    environment["XDG_CACHE_HOME"] = os.fspath(program.parent)
    command = [*prefix, sys.executable, program]
    run = subprocess.run(command, capture_output=True, text=True, env=environment, check=True)
    assert run.stdout == "42\n"
    return run.stderr


def test_only_the_first_start_compiles_and_it_says_so(write):
    program = write("program.py", PROGRAM)
    assert "is done once" in start(program)
    assert start(program) == ""


@pytest.mark.parametrize(("ending", "kept"), [("nbi", 0), ("nbi", 60), ("nbc", 0), ("nbc", 900)])
def test_a_damaged_cache_is_replaced(write, ending, kept):
    start(program := write("program.py", PROGRAM))
    [cached] = program.parent.rglob(f"*.{ending}")
    cached.write_bytes(cached.read_bytes()[:kept])
    assert "is done once" in start(program)
    assert start(program) == ""


def test_with_no_folder_to_write_the_user_is_told_the_remedy(write):
    program = write("program.py", PROGRAM)
    script = 'mount --bind -o ro "$0" "$0" && exec "$@"'
    read_only = [*isolated("--mount"), shutil.which("sh"), "-c", script, program.parent]
    assert "NUMBA_CACHE_DIR" in start(program, *read_only)


def test_no_kernel_is_compiled_or_loaded_inside_feed(write):
    commands = "{a: пауза, b: режим записи, c: '{0..99:n}'}"
    vocabulary = write("v.yaml", f"{{commands: {commands}, skip_words: [сегодня], chain: 2}}")
    command = [sys.executable, "-X", "utf8", write("feed.py", FEEDING), vocabulary]
    environment = os.environ | {"PYTHONPATH": os.fspath(ROOT)}
    heard = subprocess.check_output(command, env=environment, text=True)
    assert heard.strip() == f"{['режим записи', 'not_in_vocabulary', 'сорок два']!a} 0"
