"""What the words of `desktop` mean, and how it gives way to the user's own."""

import sys
from dataclasses import replace
from pathlib import Path

import pytest

import slukh
from slukh.actions.keys import KEYS, MEDIA, MODIFIERS, parse_chord
from slukh.graph.outlines import help_on
from slukh.graph.phrases import paths
from slukh.graph.vocabulary import grammar_of
from slukh.recognition.dialog_state import Dialog
from slukh.recognition.typed import type_into
from slukh.russian.alphabet import LATIN, RUSSIAN, SIGNS
from tests.offsets import at_each_offset
from tests.recordings import hear, join, spoken, verdicts

STORED = Path(__file__).parents[1] / "release/stored"


@pytest.fixture(scope="module")
def desktop():
    return slukh.Vocabulary("desktop")


def done(vocabulary, *texts, app=""):
    """Each command's actions, or else its name; and each rejection's reason."""
    stream, results = Dialog(vocabulary), []
    stream.change(lambda state: replace(state, app=frozenset([app])))
    for event in (event for text in texts for event in type_into(stream, text)):
        if isinstance(event, slukh.Rejection):
            results.append(event.reason)
            continue
        steps = "; ".join(" ".join([a.kind, *a.arguments]) for a in event.actions)
        results.append((steps or event.command) + f" ×{event.repeat}" * (event.repeat != 1))
    return results


@pytest.mark.parametrize("release", ["489a398", "aa1333f"])
def test_every_released_phrase_gives_the_same_command_and_actions(desktop, release):
    released = slukh.Vocabulary(STORED / release / "desktop.yaml")
    texts = {" ".join(arc.text for arc in path) for path in paths(grammar_of(released), 40)}
    assert len(texts) > 400

    def results(vocabulary, text):
        stream = Dialog(vocabulary)
        events = [event for one in (text, "да") for event in type_into(stream, one)]
        commands = [event for event in events if event.type == "command"]
        return [(e.command, e.slots, e.command in managed or e.actions, e.repeat) for e in commands]

    # These pressed keys that a window manager may not have, and now ask it instead.
    managed = {f"{way}_window" for way in ("next", "previous", "close")}
    managed |= {"minimize", "maximize", "snap_left", "snap_right"}
    # The first release had no way to set the volume on Windows.
    managed |= {"volume"} if sys.platform == "win32" else set()
    assert [text for text in texts if results(desktop, text) != results(released, text)] == []


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        ("нажми контрол шифт Павел", "keys ctrl+shift+p"),
        ("нажми альт эф семь", "keys alt+f7"),
        ("нажми контрол эф", "keys ctrl+f"),
        ("нажми супер", "keys super"),
        ("нажми таб три раза", "keys tab ×3"),
        ("нажми контрол", "not_in_vocabulary"),
        ("выдели три слова влево", "keys ctrl+shift+left ×3"),
        ("выдели две строки", "keys shift+down ×2"),
        ("выдели слово вправо", "keys ctrl+shift+right"),
        ("пять букв вправо", "keys right ×5"),
        ("удали два слова вправо", "keys ctrl+delete ×2"),
        ("удали три буквы", "keys backspace ×3"),
        ("сохрани пожалуйста", "keys ctrl+s"),
        ("скопируй следующее окно вставь", "keys ctrl+c, window next, keys ctrl+v"),
        ("вниз на два/ещё раз/ещё пять раз", "keys down ×2, keys down ×2, keys down ×10"),
        ("ещё раз", "again"),
        ("вниз/что можно сказать/ещё раз", "keys down, show commands, keys down"),
        ("закрой окно/да/ещё раз/да", "confirm_ask, window close, confirm_ask, window close"),
        ("закрой окно/нет/ещё раз", "confirm_ask, confirm_no, again"),
        ("по буквам заглавная Яков пробел Иван краткий два точка", "type Я й2."),
        ("латиницей большая Павел игрек собака", "type Py@"),
        ("набери Анна/Борис/сотри/Василий", "type а, type б, keys backspace, type в"),
        ("латиницей Анна/влево/Борис/щелчок", "type a, keys left, type b, click left"),
        ("по буквам/Анна/число сорок два/точка", "start_spelling, type а, type 42, type ."),
        ("набери бэ/хватит/Борис", "type б, stop_spelling, not_in_vocabulary"),
        ("набери бэ/щелчок/Борис", "type б, click left, not_in_vocabulary"),
        ("набери Анна бэ/нажми команд и", "type аб, keys super+i"),
        ("Борис/пять", "not_in_vocabulary, not_in_vocabulary"),
        ("сетка пять/три два/назад/щелчок", "grid open, grid 5, grid 32, grid back, click left"),
        ("сетка/мышь чуть влево/два", "grid open, pointer left 4, grid 2"),
        ("сетка/отмена/два/отмена", "grid open, grid close, not_in_vocabulary, keys ctrl+z"),
        ("листай вниз/стоп/стоп", "scroll down endless, scroll stop, keys stop"),
        ("покажи номера/сорок два/два", "numbers open, numbers 42, not_in_vocabulary"),
        ("сетка/режим сна/проснись/два", "grid open, sleep, wake, not_in_vocabulary"),
    ],
)
def test_words(desktop, texts, expected):
    assert ", ".join(done(desktop, *texts.split("/"))) == expected


def test_every_key_and_every_printable_character_can_be_said(desktop):
    arcs = grammar_of(desktop).graph.arcs.slots["key"].arcs
    keys = {parse_chord(arc.fill.value.rstrip("+")).key for arc in arcs if arc.fill.value}
    assert keys == {*KEYS, *MODIFIERS} - {*MEDIA}
    for verb, table in (("по буквам", RUSSIAN | SIGNS), ("латиницей", LATIN)):
        for sign, names in table.items():
            assert done(desktop, *(f"{verb} {n}" for n in names)) == [f"type {sign}"] * len(names)
    assert {*map(chr, range(32, 127))} <= {*SIGNS, *LATIN, *"".join(LATIN).upper(), *"0123456789"}
    assert len(RUSSIAN) == 33


def test_a_state_lapses(desktop):
    stream = Dialog(desktop)
    times = {"по буквам Анна": 0, "Борис": 99, "Яков": 250, "сетка": 251, "два": 300, "три": 500}
    events = [event.type for text, now in times.items() for event in type_into(stream, text, now)]
    assert events == ["command", "command", "rejection", "command", "command", "rejection"]


@pytest.mark.parametrize(
    ("app", "expected"),
    [
        ("", "keys ctrl+c, not_in_vocabulary, not_in_vocabulary, not_in_vocabulary"),
        ("konsole", "keys ctrl+shift+c, keys ctrl+l, not_in_vocabulary, not_in_vocabulary"),
        ("firefox", "keys ctrl+c, not_in_vocabulary, keys ctrl+shift+y, not_in_vocabulary"),
        ("chromium", "keys ctrl+c, not_in_vocabulary, keys ctrl+j, not_in_vocabulary"),
        ("libreoffice-writer", "keys ctrl+c, not_in_vocabulary, not_in_vocabulary, keys ctrl+e"),
    ],
)
def test_a_programs_commands_are_heard_only_in_it(desktop, app, expected):
    texts = "скопируй", "очисти экран", "покажи загрузки", "по центру"
    assert ", ".join(done(desktop, *texts, app=app)) == expected


OWN = """
commands:
  grid: {say: решётка, type: своя}
  net: {say: сетка, type: сеть}
  lock: {say: "открой {key}", type: "{key}"}
  steps: {say: "шагни {count}", type: "{count}"}
  copy_it: {say: скопируй, type: моё}
slots:
  key: {values: {замок: к}}
  few: [мало]
"""


@pytest.mark.parametrize("order", ["", "[desktop, own.yaml]", "[own.yaml, desktop]"])
def test_the_users_names_phrases_and_slots_win(write, order):
    write("own.yaml", OWN)
    path = write("v.yaml", f"include: {order}" if order else f"include: desktop\n{OWN}")
    texts = "решётка/сетка/открой замок/шагни два/скопируй/нажми контрол Анна/два слова влево"
    assert done(slukh.Vocabulary(path), *texts.split("/"), app="konsole") == [
        *("type своя", "type сеть", "type к", "type 2", "type моё"),
        *("keys ctrl+a", "keys ctrl+left ×2"),
    ]


def test_two_of_the_users_own_files_still_may_not_share_a_name(write):
    write("own.yaml", OWN)
    with pytest.raises(slukh.InputError, match="'net' is also defined in"):
        slukh.Vocabulary(write("v.yaml", "include: own.yaml\ncommands: {net: невод}"))


@pytest.mark.parametrize("phrase", ["пауза", "паузо"])
@at_each_offset
def test_the_users_phrase_wins_in_speech_too_however_it_is_spelled(write, phrase):
    path = write("v.yaml", f"include: desktop\ncommands: {{rest: {phrase}}}")
    assert [event.command for event in hear(path, spoken("пауза"))] == ["rest"]


@pytest.mark.known_failure(8, "the release of the last «эм» may pass for a letter: a rejection")
@at_each_offset
def test_letters_and_signs_are_heard(write):
    text = "commands: {a: {say: 'запись {t}', type: '{t}'}}\nslots: {t: {spelling: latin}}"
    said = ("запись", "икс", "эф", "плюс", "два", "точка", "эм")
    [event] = hear(write("v.yaml", text), join(1.0, *(p for w in said for p in (w, 0.12)), 1.5))
    assert event.slots == {"t": "xf+2.m"}


@pytest.mark.parametrize("verb", ["", "режим "])
@at_each_offset
def test_text_from_the_screen_hides_neither_sleep_nor_an_answer(write, verb):
    text = f"""
sleep: режим записи
wake: здравствуйте
confirm_yes: спасибо
commands:
  press: {{say: "{verb}{{label}}", press: "{{label}}"}}
  leave: {{say: до свидания, confirm: true}}
slots:
  label: {{supplied: labels, inflect: false}}
"""
    alike = ["режим записи", "режым записи", "режим запеси", "ре жим записи", "режим записе"]
    labels = [one.removeprefix(verb) for one in (*alike, "спасибо", "воспроизведения")]
    vocabulary = slukh.Vocabulary(write("v.yaml", text)).with_values("label", labels)
    events = hear(vocabulary, spoken("до свидания", "спасибо", "режим записи"))
    assert [event.command for event in events] == ["confirm_ask", "leave", "sleep"]
    if verb:
        assert verdicts(hear(vocabulary, spoken("режим воспроизведения"))) == [
            "режим воспроизведения"
        ]


def helped(vocabulary, *texts, group=None, app=""):
    stream = Dialog(vocabulary)
    stream.change(lambda state: replace(state, app=frozenset([app])))
    for text in texts:
        type_into(stream, text)
    return dict(help_on(grammar_of(vocabulary), stream.state.active_commands(0), group))


def test_the_help_begins_with_the_moment_the_program_and_the_users_own(write):
    own = slukh.Vocabulary(write("v.yaml", "include: desktop\ncommands: {a: привет}"))
    page = helped(own, "листай вниз", app="konsole")
    assert [*page][:4] == ["now", "терминал", "мои команды", "окна"]
    assert (page["now"], page["кнопки"][:2]) == (["стоп"], ["нажми ‹a label›", "покажи номера"])
    assert max(map(len, page.values())) <= 5
    assert "терминал" not in helped(own)


def test_a_group_is_listed_whole_and_the_alphabet_in_its_order(desktop):
    assert "выдели ‹1…20› слова влево/вправо" in helped(desktop, group="правка")["правка"]
    for page in (helped(desktop, group="клавиши"), helped(desktop, "по буквам")):
        pairs = ", ".join(page["the alphabet"]).split(", ")
        assert "".join(pair[0] for pair in pairs) == "АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ"
        assert (pairs[0], "+" in "".join(pairs)) == ("А Анна", False)


def test_a_vocabulary_with_no_groups_is_listed_whole():
    phrases = ["да", "нет", "может быть", "потом", "никогда"]
    assert helped(slukh.Vocabulary(phrases)) == {"": phrases}


def test_a_telephones_prompt_spells_nothing(desktop):
    assert [event.type for event in hear(desktop, spoken("на номер"))] == ["rejection"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{say: да, grid: left}", "`grid` must be"),
        ("{say: да, numbers: back}", "`numbers` must be"),
        ("{say: да, pointer: left}", "`pointer` must be"),
        ("{say: да, show: all}", "`show` must be"),
        ("{say: да, again: 2}", "again: true"),
        ("{say: да, again: true, keys: a}", "only action"),
        ("{say: да, when: gird}", "Did you mean grid"),
        ("{say: да, app: []}", "`app` is empty"),
        ("'{x}'\nslots: {x: {spelling: greek}}", "russian or latin"),
        ("'{x}'\nslots: {x: {supplied: tabs}}", "programs, windows, labels"),
    ],
)
def test_a_mistake_is_named(write, text, message):
    with pytest.raises(slukh.InputError, match=f"line .*{message}"):
        slukh.Vocabulary(write("v.yaml", f"commands:\n  a: {text}"))
