"""What may be said for a program, a window or a label."""

import logging
import sys
from unittest.mock import MagicMock

import pytest
from hypothesis import given
from hypothesis import strategies as st

import slukh
from slukh.desktop.programs import launch
from slukh.desktop.protocol import Target, Window
from slukh.desktop.screen import installed
from slukh.desktop.screen.names import HEAVIEST_SLOT, key, names_of, sayable
from slukh.desktop.screen.screen import Screen
from slukh.graph.vocabulary import grammar_of, supplied_to
from tests.profile import move_home
from tests.recordings import typed

DESKTOP = slukh.Vocabulary("desktop")


def entry(**fields):
    lines = {"Type": "Application", "Exec": sys.executable} | fields
    return "[Desktop Entry]\n" + "".join(f"{name}={value}\n" for name, value in lines.items())


@pytest.fixture
def menu(write, tmp_path, monkeypatch):
    if sys.platform == "win32":
        pytest.skip("a desktop entry cannot name a path with a drive")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "own"))
    monkeypatch.setenv("XDG_DATA_DIRS", str(tmp_path / "system"))
    monkeypatch.setenv("XDG_CURRENT_DESKTOP", "KDE")
    monkeypatch.setattr(installed, "sys", MagicMock(platform="linux"))
    return lambda name, text, home="system": write(f"{home}/applications/{name}.desktop", text)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("LibreOffice Writer", "запусти райтер"),
        ("LibreOffice Writer", "открой либреофис райтер"),
        ("Firefox ESR", "запусти фаерфокс"),
        ("Visual Studio Code", "запусти вижуал студио код"),
        ("VLC media player", "запусти ви эл си"),
        ("OneDrive", "запусти ван драйв"),
        ("1С:Предприятие x64", "запусти один эс"),
        ("Dota 2", "запусти доту"),
        ("Opera", "открой оперу"),
        ("Почта Яндекса", "открой почту яндекса"),
    ],
)
def test_a_program_is_named_as_russians_say_it(menu, name, words):
    menu("a", entry(Name=name))
    menu("b", entry(Name="LibreOffice Calc"))
    menu("c", entry(Name="LibreOffice Draw"))
    programs = installed.Installed().programs()
    vocabulary = DESKTOP.with_values("program", sayable(list(programs.values())))
    [(command, slots)] = typed(vocabulary, words)
    meant = [one.names for one, names in programs.items() if slots["program"] in names]
    assert (command, meant) == ("launch", [(name,)])
    assert typed(vocabulary, "запусти либреофис") == ["not_in_vocabulary"]


@pytest.mark.parametrize(
    ("english", "russian", "said", "meant"),
    [
        ("Calculator", "Калькулятор", "калькулятор", "Калькулятор"),
        ("GNOME Calendar", "Календарь GNOME", "Calendar", "Календарь"),
        ("Files", "Файлы", "файлз", "Файлы"),
        ("Weather", "Погода", "Weather", "Weather"),
    ],
)
def test_names_of_one_program_that_sound_alike_do_not_tie(menu, english, russian, said, meant):
    menu("a", entry(Name=english, **{"Name[ru]": russian}))
    vocabulary = DESKTOP.with_values("program", Screen().names("programs", ()))
    assert typed(vocabulary, f"запусти {said}") == [("launch", {"program": meant})]


@pytest.mark.usefixtures("menu")
def test_nor_do_a_windows_title_and_class(monkeypatch):
    screen = Screen()
    window = MagicMock(Window, title="Калькулятор", classes=frozenset({"org.gnome.calculator"}))
    monkeypatch.setattr(screen, "windows", lambda: [window])
    vocabulary = DESKTOP.with_values("window", screen.names("windows", ()))
    assert typed(vocabulary, "переключись на калькулятор") == [("focus", {"window": "Калькулятор"})]


def test_only_what_the_menu_would_show_is_a_program(menu):
    menu("seen", "\ufeff# a\r\n" + entry(Name="Seen", **{"Name[ru]": "Видна", "Name[de]": "Da"}))
    menu("replaced", entry(Name="Replaced"))
    menu("replaced", entry(Name="Replaced", Hidden="true"), home="own")
    menu("quiet", entry(Name="Quiet", NoDisplay="true"))
    menu("gnome", entry(Name="Gnome", OnlyShowIn="GNOME;"))
    menu("gone", entry(Name="Gone", Exec="no-such-program"))
    menu("quote", entry(Name="Quote", Exec='"unclosed'))
    menu("noise", b"\xff\x00[[[")
    known = installed.Installed()
    assert list(known.programs().values()) == [("Видна", "Seen")]
    menu("new", entry(Name="New"))
    assert len(known.programs()) == 2


def test_an_entrys_command_goes_through_no_shell(menu):
    menu("a", entry(Name="A", Exec=rf'{sys.executable} "a b" "\\$(id)" 50%% %U ; --x=%f'))
    [program] = installed.Installed().programs()
    assert program.command[1:] == ("a b", "$(id)", "50%", ";", "--x=")


def test_an_entry_starts_in_its_folder_and_is_told_its_name(menu, write, tmp_path):
    script = write("game/start", '#!/bin/sh\necho "$1" > told')
    script.chmod(0o700)
    menu("a", entry(Name="Игра", Exec="./start %c %i", Path=script.parent))
    launch(Screen().program("игра"))
    assert (tmp_path / "game/told").read_text("utf-8") == "Игра\n"


def test_macos_lists_its_programs(write, tmp_path, monkeypatch):
    monkeypatch.setattr(installed, "sys", MagicMock(platform="darwin"))
    move_home(monkeypatch, tmp_path)
    for name in ("Слухач", "Uninstall Слухач"):
        write(f"Applications/{name}.app/Contents/Info.plist", "")
    own = [one for one in installed.Installed().programs() if one.path.is_relative_to(tmp_path)]
    assert [one.names for one in own] == [("Слухач",)]


def test_a_long_text_goes_by_its_parts_and_beginnings():
    assert names_of("Сохранить как… (Ctrl+S)")[1] == "Сохранить как"
    assert "Как мы" in names_of("Как мы про\u00adвели это лето")
    assert {"Отчёт docx", "LibreOffice Writer"} <= {*names_of("Отчёт.docx — LibreOffice Writer", 4)}
    assert key("Ещё, ЕЩЕ!") == "еще еще"


def test_no_name_runs_on_into_the_sleep_phrase():
    each = [("Режим сна",), ("ОК, режим сна",), ("ОК режим снабжения",)]
    assert sayable(each, ["режим сна"]) == ["Режим сна", "ОК режим снабжения"]


@given(st.lists(st.text() | st.text("аяъьн{}[]()|<>;\\+-1.Zq \n\x1b\u202e"), max_size=8))
def test_any_text_becomes_plain_words_that_can_be_said(texts):
    names = sayable([names_of(text) for text in texts])
    assert all(word.isalnum() for name in names for word in name.split(" "))
    assert supplied_to(DESKTOP.with_values("label", names), "label") == names


@pytest.mark.parametrize("label", ["ссылка номер {}", "{} 7654321 123456789", "qx{} " * 500])
def test_a_huge_page_makes_no_huge_graph(label):
    names = sayable([names_of(label.replace("{}", str(n))) for n in range(5_000)])
    vocabulary = DESKTOP.with_values("label", names)
    assert len(grammar_of(vocabulary).graph.arcs.slots["label"].arcs) <= HEAVIEST_SLOT


def test_a_crowded_window_is_told_of_once_with_what_is_left_out(monkeypatch, caplog):
    screen, syllables = Screen(), [a + b for a in "бвгдзклмнпрст" for b in "аоуи"]
    labels = [f"{a}{b} {b}{a} {a}{a}" for a in syllables for b in syllables]

    def notices(shown):
        monkeypatch.setattr(screen, "targets", lambda: [Target(("", ""), text) for text in shown])
        caplog.clear()
        with caplog.at_level(logging.INFO):
            screen.names("labels", ())
        return caplog.text

    assert not notices(labels[:2_000])
    assert "too many labels: 704 are not listened for" in notices(labels)
    assert not notices(labels[:2_500])
    assert not notices(labels[:10])
    assert "only the first 3,000 things" in notices(["Открыть"] * 3_000)
