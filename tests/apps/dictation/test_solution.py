"""`slukh dictate --document`: a whole solution, its exports, and what may befall its file."""

import random
import subprocess
import sys
import time
import zipfile
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest
import soundfile

from tests.compositor import wait_for
from tests.programs import SLUKH, require, slukh
from tests.recordings import RATE, join, pcm

SOLUTION = """
    текст решим уравнение конец текста икс квадрат минус пять икс плюс шесть равно нулю готово.
    дэ равно бэ квадрат минус четыре а цэ равно двум готово.
    тогда икс один два равно пять плюс минус корень из дэ и всё это пополам готово.
    подставим дэ получаем икс один равно трём икс два равно двум готово.
    ответ два и три готово.
"""
LINES = r"""
Решим уравнение $x^{2}-5x+6=0$

\[D=b^{2}-4ac=1\]

Тогда $x_{1,2}=\frac{5\pm\sqrt{D}}{2}$

Подставим $D$, получаем $x_{1}=3,\ x_{2}=2$

Ответ: $2$ и $3$
"""


def test_a_solution_is_dictated_corrected_compiled_and_exported(tmp_path):
    require("pdflatex", "pandoc")
    tex, word = tmp_path / "решение.tex", tmp_path / "решение.docx"
    assert slukh("dictate", "--document", tex, "--text", SOLUTION).returncode == 0
    run = slukh("dictate", "--document", tex, "--text", "строка два замени двум на одному")
    assert run.out == "D=b^{2}-4ac=1\n"
    assert f"\\begin{{document}}\n{LINES}\n\\end{{document}}\n" in tex.read_text("utf-8")
    command = ["pdflatex", "-draftmode", "-halt-on-error", "-interaction=nonstopmode", "-jobname=a"]
    subprocess.run([*command, tex.name], cwd=tmp_path, capture_output=True, check=True)
    assert slukh("dictate", "--document", tex, "--export", word).returncode == 0
    with zipfile.ZipFile(word) as archive:
        body = archive.read("word/document.xml").decode()
    assert [body.count(tag) for tag in ("<m:oMath>", "<m:f>", "<m:rad>", "$")] == [7, 1, 1, 0]
    assert "Решим уравнение" in body


def test_the_export_asks_no_host_for_a_picture(write, tmp_path):
    require("pandoc")
    asked = []
    handler = type("Handler", (BaseHTTPRequestHandler,), {"handle": lambda _: asked.append(1)})
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        path = write("a.md", f"![рисунок](http://127.0.0.1:{server.server_port}/a.png) $x$")
        run = slukh("dictate", "--document", path, "--export", tmp_path / "a.docx")
        server.shutdown()
    assert (run.returncode, asked) == (0, [])


def test_without_pandoc_it_says_so_before_anything_is_dictated(tmp_path):
    run = slukh("dictate", "--text", "икс", "--export", tmp_path / "a.docx", PATH=str(tmp_path))
    assert (run.returncode, run.out, "needs pandoc" in run.err) == (1, "", True)


@contextmanager
def dictating(write, path):
    """Give a function that says real recordings to `slukh dictate`, which is killed at the end."""
    words = write("w.yaml", "editing: {done: спасибо}")
    command = [*SLUKH, "dictate", "--words", words, "--rate", "16000", "--document", path, "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:

        def say(*texts, until):
            process.stdin.write(pcm(join(0.5, *(part for text in texts for part in (text, 1.0)))))
            process.stdin.flush()
            wait_for(lambda: path.exists() and until in path.read_text("utf-8"))

        try:
            yield say
        finally:
            process.kill()


def test_an_edit_by_hand_between_utterances_stays_and_so_does_all_after_a_kill(write, tmp_path):
    with dictating(write, path := tmp_path / "a.md") as say:
        say("сорок", "спасибо", "семь", until="$$7$$")
        path.write_text("# Урок\n\n" + path.read_text("utf-8").replace("40", "41"), "utf-8")
        say("плюс", until="7+")
    slukh("dictate", "--document", path, "--text", "икс")
    assert path.read_text("utf-8") == "# Урок\n\n$$41$$\n\n$$7+x$$\n"


SAVING = """
import sys, itertools, pathlib
from slukh.formula.document.file import DocumentFile
from slukh.formula.editing.editor import Editor
from slukh.formula.language.phrases import Language
from slukh.formula.language.tokens import Word
file = DocumentFile(pathlib.Path(sys.argv[1]), language := Language(), "mixed")
editor = Editor(language, *file.changes())
states = [editor.after([Word(word), Word("готово")]) for word in ("икс", "игрек")]
print(flush=True)
for state in itertools.cycle(states):
    file.save(state.document, state.draft)
"""


def test_a_kill_in_the_middle_of_saving_leaves_a_whole_document(write):
    lines, rng = "$$1+2$$\n\n" * 500, random.Random(0)
    for _ in range(4):
        path = write("a.md", f"{lines[:-1]}")
        with subprocess.Popen(
            [sys.executable, "-c", SAVING, path], stdout=subprocess.PIPE
        ) as saver:
            saver.stdout.readline()
            time.sleep(rng.uniform(0.05, 0.1))
            saver.kill()
        assert path.read_text("utf-8") in {lines[:-1], f"{lines}$$x$$\n", f"{lines}$$y$$\n"}


@pytest.mark.parametrize("pause", [0.1, 1.5])
@pytest.mark.usefixtures("large")
def test_free_text_is_taken_in_the_same_breath_or_the_next(write, tmp_path, pause):
    said = join(
        0.5, "нажмите", pause, "неверный пароль", 2.0, "сорок", 0.03, "минус", 0.03, "икс", 1.0
    )
    soundfile.write(tmp_path / "a.wav", said, RATE)
    run = slukh(
        "dictate", "--words", write("w.yaml", "editing: {text: нажмите}"), tmp_path / "a.wav"
    )
    assert run.out == "\\text{Неверный пароль }40-x\n"


def test_with_no_transcriber_it_says_what_to_install_and_goes_on(write, tmp_path):
    soundfile.write(tmp_path / "a.wav", join(0.5, "нажмите", 1.5, "сорок", 1.0), RATE)
    run = slukh(
        "dictate", "--words", write("w.yaml", "editing: {text: нажмите}"), tmp_path / "a.wav"
    )
    assert (run.out, "slukh model install large" in run.err) == ("40\n", True)
