"""`slukh dictate`, from typed words and from real clips joined into formulas."""

import os
import signal
import subprocess
from contextlib import closing

import pytest
import soundfile

from slukh import Command, Explanation
from slukh.actions.keys import parse_chord
from slukh.desktop.choosing import open_desktop
from slukh.events import Hypothesis, Word
from slukh.formula.dictation import Dictation
from slukh.formula.writing.latex import to_latex
from tests.formula.formulas import language, latex
from tests.microphone import PATIENCE_S, running
from tests.programs import SLUKH, require, slukh
from tests.recordings import COMMANDS, RATE, STRANGER, join, pcm, spoken
from tests.screen import window, x_server

SAID = ["сто", "двадцать", "пять", "минус", "сорок", "икс", "равно", "левая скобка", "восемь"]


def test_text_gives_the_latex_alone():
    run = slukh("dictate", "--text", "Икс в кубе.")
    assert (run.returncode, run.out, run.err) == (0, "x^{3}\n", "")


def test_text_is_read_under_an_ascii_locale_too():
    run = slukh("dictate", "--text", "пи", LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0")
    assert run.out == "\\pi\n"


def test_each_formula_gets_a_line_in_the_file(write):
    file, words = write("out.tex", "% mine"), "пи готово тангенс эр"
    run = slukh(
        "dictate", "--text", words, "--format", "unicode", "--notation", "russian", "-o", file
    )
    assert (run.out, file.read_text(encoding="utf-8")) == ("π\ntg r\n", "% mine\nπ\ntg r\n")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--text", "синус альфо"], "Did you mean альф"),
        (["--text", "пи готово плюс равно эр"], "«равно» cannot follow: an operand is missing"),
        (["--text", "тэ плюс"], "has a hole: t + □"),
        (["--text", "тэ открыть"], "«открыть» was left unfinished"),
        (["--push-to-talk", "f9", "a.wav"], "is for the microphone"),
        (["--text", " "], "--text is empty"),
        (["--text", "икс", "a.wav"], "only one of"),
        (["--text", "икс", "-o", "no/such/folder.tex"], "cannot be written"),
        (["--text", "икс", "--document", "a.docx"], "must end in .md or .tex"),
        (["--text", "икс", "--document", "no/such/folder.md"], "cannot be written"),
        (["--text", "икс", "--export", "a.pdf"], "must end in one of"),
        (["--document", "none.md", "--export", "a.tex"], "is not there"),
        (["--text", "икс", "--document", "a.md", "-o", "a.md"], "this is the document"),
        (["--text", "текст улыбка 😀"], "cannot be printed"),
        (["no-such.wav"], "cannot be read"),
    ],
)
def test_bad_input_is_one_line(arguments, message):
    run = slukh("dictate", *arguments)
    assert (run.returncode, run.out, run.err.count("\n")) == (2, "", 1)
    assert message in run.err


@pytest.mark.parametrize("pauses", [[0.03], [0.9], [0.03, 1.2, 0.3]])
def test_speech_may_pause_after_any_word(tmp_path, pauses):
    parts = [part for n, text in enumerate(SAID) for part in (text, pauses[n % len(pauses)])]
    soundfile.write(tmp_path / "a.wav", join(0.5, *parts, 1.0), RATE)
    assert slukh("dictate", tmp_path / "a.wav").out == "125-40x=(8)\n"


def test_talk_and_a_misplaced_word_leave_the_formula_as_it_was(tmp_path):
    said = ["семь", "плюс", STRANGER, "равно", "понедельник", "эн"]
    soundfile.write(tmp_path / "a.wav", join(*(p for text in said for p in (0.9, text)), 1.0), RATE)
    run = slukh("dictate", tmp_path / "a.wav")
    assert run.out == "7+n\n"
    assert "«равно» cannot follow" in run.err
    assert "may lack something; utterances not taken: 3" in run.err


def test_a_recording_that_ends_in_a_hole_is_warned_of(tmp_path):
    soundfile.write(tmp_path / "a.wav", join(0.5, "сорок", 0.03, "минус", 1.0), RATE)
    run = slukh("dictate", tmp_path / "a.wav")
    assert (run.out, "has a hole: 40 − □" in run.err) == ("40-\n", True)


def test_ordinary_talk_writes_nothing(tmp_path):
    talk = [*COMMANDS, STRANGER, "пароль", "пятница", "сообщение", "здравствуйте"]
    soundfile.write(tmp_path / "a.wav", spoken(*talk), RATE)
    assert slukh("dictate", tmp_path / "a.wav").out == ""


def test_asleep_it_hears_only_the_wake_phrase(write, tmp_path):
    words = write("w.yaml", "editing: {sleep: до свидания, wake: здравствуйте}")
    said = ["сорок", "до свидания", "минус", "восемь", "здравствуйте", "плюс", "семь"]
    soundfile.write(tmp_path / "a.wav", spoken(*said), RATE)
    run = slukh("dictate", "--words", words, tmp_path / "a.wav")
    assert (run.out, "may lack" in run.err) == ("40+7\n", False)


def test_push_to_talk_takes_only_what_is_said_while_it_is_held(server, tmp_path):
    command = [*SLUKH, "dictate", "--device", "pulse", "--push-to-talk", "signal"]
    with running(server, [*command, "-o", tmp_path / "out.tex"]) as process:
        process.notices.until("listening")
        server.say("сорок")
        process.send_signal(signal.SIGUSR1)
        server.say("восемь")
        process.notices.until("«восемь»")
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE_S) == 0
    assert (tmp_path / "out.tex").read_text() == "8\n"


def heard(*chances):
    """In a text, a comma stands for a pause."""

    def timed(text):
        return tuple(Word(w, n, n + 1, 1) for n, w in enumerate(text.split()) if w != ",")

    hypotheses = tuple(Hypothesis(text, "", {}, chance, timed(text)) for text, chance in chances)
    times, why = {"start": 0, "end": 1, "decided": 1}, Explanation(hypotheses=hypotheses)
    return Command(**times, confidence=1, text="", command="", explanation=why)


def test_two_close_letters_are_both_shown_and_a_word_chooses():
    dictation = Dictation(language(), print)
    view = dictation.hear(heard(("два бэ в кубе", 0.6), ("два пэ в кубе", 0.3)))
    assert [(o.phrase, to_latex(o.tree)) for o in view.others] == [("второй вариант", "2p^{3}")]
    dictation.hear(heard(("плюс эм", 0.99), ("плюс эн", 0.001)))
    view = dictation.hear(heard(("второй вариант", 0.9)))
    assert (to_latex(view.formula), view.notes) == ("2p^{3}+m", ())


def test_a_relation_that_was_nearly_heard_is_taken_or_offered():
    for chance, expected in ((0.2, ["6=0", "6r_{0}"]), (0.001, ["6r_{0}", "6=0"])):
        dictation = Dictation(language(), print)
        dictation.hear(heard(("шесть роман ноль", 0.9), ("шесть равно ноль", chance)))
        found = [to_latex(reading.tree) for reading in dictation.editor.draft.readings]
        assert found[0] == expected[0]
    assert expected[1] in found


@pytest.mark.parametrize(
    ("said", "true"),
    [("два на три равно семь", "два на три равно шесть"), ("бэ равно пэ", "бэ равно бэ")],
)
def test_no_word_is_changed_to_make_a_formula_true(said, true):
    view = Dictation(language(), print).hear(heard((said, 0.6), (true, 0.3)))
    assert to_latex(view.formula) == latex(said)


def test_text_names_a_close_runner_up_until_one_is_chosen():
    run = slukh(
        "dictate",
        "--text",
        "два в степени ка плюс один готово три в степени ка минус два первый вариант",
    )
    assert run.out == "2^{k}+1\n3^{k}-2\n"
    assert run.err == "slukh: or 2^{k+1}; for that, add «второй вариант».\n"


def test_of_close_hypotheses_the_one_that_can_follow_is_taken():
    view = Dictation(language(), print).hear(
        heard(("закрыть скобку", 0.5), ("открыть скобку", 0.4))
    )
    assert (to_latex(view.formula), view.notes) == ("()", ())


def test_a_pause_inside_an_utterance_is_evidence_of_scope():
    view = Dictation(language(), print).hear(heard(("корень из , тэ плюс два", 0.9)))
    assert to_latex(view.formula) == r"\sqrt{t+2}"


def test_a_pause_may_fall_inside_a_phrase():
    dictation = Dictation(language(), print)
    for word in ["эс", "в", "квадрате", "больше", "или", "равно", "двадцати", "двум"]:
        view = dictation.hear(heard((word, 0.9)))
    assert to_latex(view.formula) == r"s^{2}\ge22"


def test_the_formula_in_progress_survives_ctrl_c(server, tmp_path):
    command = [*SLUKH, "dictate", "--device", "pulse", "-o", tmp_path / "out.tex"]
    with running(server, command) as process:
        process.notices.until("listening")
        server.say("сорок", "минус", "восемь")
        process.notices.until("«восемь»")
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE_S) == 0
    assert (tmp_path / "out.tex").read_text() == "40-8\n"


def test_a_finished_formula_survives_a_kill(tmp_path):
    words = tmp_path / "words.yaml"
    words.write_text("editing: {done: спасибо}", encoding="utf-8")
    command = [
        *SLUKH,
        "dictate",
        "--words",
        words,
        "--rate",
        "16000",
        "-o",
        tmp_path / "o.tex",
        "-",
    ]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        samples = join(0.5, "сорок", 1.0, "спасибо", 1.0)
        process.stdin.write(pcm(samples))
        process.stdin.flush()
        assert process.stdout.readline().rstrip() == b"40"
        process.kill()
    assert (tmp_path / "o.tex").read_text() == "40\n"


def test_a_formula_is_typed_under_a_russian_layout_and_copied(monkeypatch):
    require("xclip")
    with x_server(monkeypatch, "us,ru"), window() as received, closing(open_desktop()) as desktop:
        # xclip stays behind to serve the clipboard, and would hold a pipe open.
        command = [*SLUKH, "dictate", "--text", "корень из икс в кубе", "--type", "--clipboard"]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        desktop.press(parse_chord("f12"))
        assert received()[-1]["text"] == r"\sqrt{x^{3}}"
        pasted = subprocess.check_output(["xclip", "-o", "-selection", "c"], env=os.environ)
        assert pasted == rb"\sqrt{x^{3}}"
