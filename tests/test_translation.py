"""Every message has a Russian translation. `python -m tests.test_translation` lists any without."""

import ast
import json
import re
from functools import cache
from string import Formatter

import polib
import pytest
import typer
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from slukh.apps.cli.main import app
from slukh.apps.cli.translating import commands_in
from slukh.formula.preview.server import MESSAGE_IN_PAGE
from slukh.formula.preview.state import SHEET
from slukh.runtime.resources import CATALOGUES, PACKAGE
from tests.programs import slukh
from tests.recordings import FILES
from tests.serving import serving

CATALOGUE = CATALOGUES / "ru.po"
MARKERS = {"tr", "noted", "bad_input", "error"}
SAME = {"Home Assistant {error}.", "russian: tg, ctg, [0; 1]. english: 3.14, [0, 1]."}
# The English of these goes to programs and their authors, and never to a user.
FOR_PROGRAMS = re.compile(
    r"__init__.py|vosk/|apps/server/(access|\w+_protocol).py|recognition/handlers.py"
    r"|segmentation/"
)
NO_MESSAGES = (
    "Voice control",
    *("minus equal", "\n    #summary", "No selection|", "press button", "backend unavailable"),
    *("failed to connect", "Using ydotoold", "tuple[", "brew ", "pip ", "accs ", "datv "),
    # These are the arguments of actions, and what Sway and KWin are told.
    *("snap ", "workspace ", "microphone next", "microphone default", "sensitivity up"),
    *("sensitivity down", "fullscreen ", "move ", "input type:", "const tell", ", method, text"),
    # This one is in the help, whose texts are translated as it is shown.
    "A .txt or .yaml file",
)


def nodes_of(path):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    for node in ast.walk(tree):
        for child in ast.iter_child_nodes(node):
            child.parent = node
    return ast.walk(tree)


def is_marked(node):
    call = node.parent
    called = getattr(call, "func", None)
    return getattr(called, "id", getattr(called, "attr", "")) in MARKERS and call.args[:1] == [node]


@cache
def messages():
    """Each with the file that it is in."""
    found = {}
    for path in sorted(PACKAGE.rglob("*.py")):
        texts = [n for n in nodes_of(path) if isinstance(n, ast.Constant) and is_marked(n)]
        for node in sorted(texts, key=lambda node: (node.lineno, node.col_offset)):
            found.setdefault(node.value, path.relative_to(PACKAGE).as_posix())
    for command in commands_in(typer.main.get_command(app)):
        found |= {owner.help: "help" for owner in (command, *command.params) if owner.help}
    page = (SHEET.parent / "page/index.html").read_text(encoding="utf-8")
    titles = (block.split("\n")[0] for block in SHEET.read_text("utf-8").strip().split("\n\n"))
    return dict.fromkeys([*MESSAGE_IN_PAGE.findall(page), *titles], "the dictation page") | found


def fields(text):
    named = {(name, spec, how) for _, name, spec, how in Formatter().parse(text) if name}
    return named, re.findall(r"%[.\d]*[sdgfr]", text)


def test_every_message_is_translated_and_no_translation_is_left_over():
    assert {entry.msgid for entry in polib.pofile(CATALOGUE).translated_entries()} == {*messages()}


def test_a_translation_is_russian_and_keeps_its_values():
    places = messages()
    for entry in polib.pofile(CATALOGUE):
        ours, theirs = fields(entry.msgstr), fields(entry.msgid)
        # The tail of a library's complaint is English, and may be dropped.
        may_drop = places[entry.msgid] == "apps/cli/translating.py"
        assert ours == theirs or (may_drop and ours[0] < theirs[0]), entry.msgid
        assert re.search("[а-я]", entry.msgstr, re.IGNORECASE) or entry.msgid in SAME, entry.msgid


def unmarked(path):
    """The texts that look like English, and are neither messages nor documentation."""
    for node in nodes_of(path):
        if not isinstance(node, ast.Constant) or not isinstance(node.value, str):
            continue
        holder = node.parent.parent if isinstance(node.parent, ast.JoinedStr) else node.parent
        is_help = isinstance(holder, ast.keyword) and holder.arg == "help"
        is_passed_over = isinstance(holder, ast.Expr) or is_help or is_marked(node)
        is_passed_over |= node.value.startswith(NO_MESSAGES)
        if not is_passed_over and re.search(r"(^| )[A-Za-z]+,? [a-z]{2,}\b", node.value):
            yield node.value


def test_no_sentence_is_left_out_of_the_catalogue():
    found = {
        path.relative_to(PACKAGE).as_posix(): [*unmarked(path)] for path in PACKAGE.rglob("*.py")
    }
    assert {
        name: texts for name, texts in found.items() if texts and not FOR_PROGRAMS.match(name)
    } == {}


def test_an_unmarked_sentence_is_noticed(write):
    text = 'raise InputError(f"{name} is not there.", tr("this one is marked"))'
    assert [*unmarked(write("a.py", text))] == [" is not there."]


@pytest.mark.parametrize(
    ("variables", "is_russian"),
    [
        ({"LANG": "ru_RU.UTF-8"}, True),
        ({"LANGUAGE": "de:ru:en", "LANG": "en_US.UTF-8"}, True),
        ({"LANGUAGE": "en", "LANG": "ru_RU.UTF-8"}, False),
        ({"LC_ALL": "C", "LANG": "ru_RU.UTF-8"}, False),
        ({"LANG": "de_DE.UTF-8"}, False),
    ],
)
def test_the_language_is_the_users(variables, is_russian):
    unset = dict.fromkeys(("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"), "")
    run = slukh("vocab", "check", "digits", **unset | variables)
    assert run.out.startswith("Команд: 1." if is_russian else "Commands: 1.")


@pytest.mark.parametrize(
    "arguments",
    [
        *("--help", "desktop --help", "vocab show --help", "serve --help", "vocab", "listen"),
        *("lisen", "--nope", "listen --vocb", "listen --vocab", "vocab check", "vocab check a b"),
        *(
            "recognize --rate x",
            "vocab show digits --limit 0",
            "dictate --format x",
            "listen --json=1",
        ),
        *(
            "vocab check /",
            "recognize -v digits none.wav",
            "recognize -v digits --text а --set x=1",
        ),
        "dictate --text плюс_плюс_умножить",
    ],
)
def test_help_and_errors_have_no_english_in_them(arguments):
    run = slukh(*arguments.split(), LANGUAGE="ru")
    assert re.search("[а-я]{4}", run.out + run.err)
    english = r"\b(the|is|of|in|not|no|an?|to|see|usage|options?|required|default:)\b(?![.)-])"
    assert re.findall(english, run.out + run.err, re.IGNORECASE) in ([], ["a"])


def test_json_does_not_follow_the_language():
    arguments = "recognize", "-v", "desktop", "--json", "--explain", FILES["пауза"], FILES["завтра"]
    assert slukh(*arguments, LANGUAGE="ru").out == slukh(*arguments, LANGUAGE="en").out != ""


def test_nor_does_what_a_server_tells_its_clients():
    with serving(LANGUAGE="ru") as process, connect(process.url, proxy=None) as socket:
        socket.send(json.dumps({"config": {"phrase_list": ["中"]}}))
        socket.send(bytes(3200))
        with pytest.raises(ConnectionClosed, match="cannot"):
            socket.recv()


if __name__ == "__main__":
    known = {entry.msgid for entry in polib.pofile(CATALOGUE).translated_entries()}
    for text, place in messages().items():
        if text not in known:
            print(polib.POEntry(msgid=text, occurrences=[(place, "")]))
