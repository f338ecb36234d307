"""Real windows under Openbox, which is asked to manage them. Nothing may reach one as a key."""

import logging
from contextlib import closing
from types import SimpleNamespace

import pytest

from slukh.actions.keys import Chord
from slukh.desktop import managing
from slukh.desktop.protocol import DesktopError
from slukh.desktop.screen.screen import Screen
from tests.compositor import wait_for
from tests.desktops import session, speaking
from tests.programs import require

PLAN, LETTER = "план.odt - LibreOffice Writer", "Письмо"


@pytest.fixture
def desk(monkeypatch):
    """Two terminals, the letter on top. Each writes every key that it gets into `desk.keys`."""
    require("xterm")
    with session(monkeypatch, "800x600") as started, closing(Screen()) as started.screen:
        started.accessibility_on()
        started.keys = started.home / "keys"
        for title in (PLAN, LETTER):
            script = f"stty raw; cat >> {started.keys}"
            started.start("xterm", "-T", title, "-geometry", "40x10", "-e", "sh", "-c", script)
            wait_for(lambda title=title: started.focused_title() == title)
        yield started
        assert started.keys.read_bytes() == b""


@pytest.fixture
def say(desk, caplog):
    caplog.set_level(logging.INFO)
    with speaking() as say:
        yield lambda *texts: say(*texts) or {one.title: one for one in desk.screen.windows()}


def test_the_question_names_the_window_that_the_chain_has_come_to(say, caplog):
    assert say("следующее окно закрой окно")[PLAN].is_focused
    assert caplog.messages == [f"Close «{PLAN}»?"]
    assert [*say("да")] == [LETTER]


@pytest.mark.parametrize("command", ["закрой окно", "закрой файл"])
def test_a_yes_does_nothing_once_another_window_has_the_focus(desk, say, caplog, command):
    say(command)
    desk.screen.focus("план")
    assert {*say("да")} == {PLAN, LETTER}
    assert (LETTER in caplog.messages[0], "Nothing was done" in caplog.messages[1]) == (True, True)


def test_a_window_is_found_and_closed_by_its_files_name(say):
    assert say("переключись на план")[PLAN].is_focused
    assert [*say("предыдущее окно", "закрой план", "да")] == [LETTER]


def test_a_window_is_maximized_snapped_and_minimized(say, caplog):
    small = say()[LETTER].place
    assert say("разверни окно")[LETTER].place.width > 780
    assert say("восстанови окно")[LETTER].place == small
    for side, left in (("направо", 400), ("налево", 0)):
        x, _, width, height = say("разверни окно", f"окно {side}")[LETTER].place
        assert (x, width, height) == pytest.approx((left, 400, 580), abs=20)
    assert say("сверни окно")[LETTER].is_hidden
    assert caplog.messages == []


def test_workspaces_go_by_number_and_one_that_is_not_there_is_named(say, caplog):
    assert say("рабочий стол два")[LETTER].is_hidden
    say("сверни окно", "рабочий стол девять")
    assert not say("предыдущий рабочий стол")[LETTER].is_hidden
    assert [text.rpartition(": ")[2] for text in caplog.messages] == [
        "no window has the focus.",
        "there is no such workspace; there are 4.",
    ]


def test_calling_off_a_command_that_has_failed_undoes_nothing(say, caplog):
    say("покажи номера", "отмена", "стоп")
    assert ["nothing to press" in text for text in caplog.messages] == [True]


class Keys(list):
    press = list.append


def test_with_no_window_manager_to_ask_only_a_key_that_is_bound_is_pressed(monkeypatch):
    keys = Keys()
    monkeypatch.setattr(managing, "sys", SimpleNamespace(platform="linux"))
    with pytest.raises(DesktopError, match="nothing was pressed"):
        managing.manage(("minimize",), Screen(), lambda: keys)
    managing.sys.platform = "darwin"
    managing.manage(("minimize",), Screen(), lambda: keys)
    assert keys == [Chord(("super",), "m")]
