"""Large programs, GTK 4 and a synthetic voice, which .ci/run does not install."""

from contextlib import closing

import pytest

from slukh import Vocabulary
from slukh.desktop.atspi.searching import CHECKED, has
from slukh.desktop.screen.screen import Screen
from tests.compositor import wait_for
from tests.desktops import session
from tests.programs import require, slukh
from tests.recordings import hear
from tests.synthetic import voiced

pytestmark = pytest.mark.desktops


@pytest.fixture
def desk(monkeypatch):
    monkeypatch.setenv("GSK_RENDERER", "cairo")
    with session(monkeypatch) as started, closing(Screen()) as started.screen:
        started.accessibility_on()
        yield started


def say(*texts):
    flags = [flag for text in texts for flag in ("--text", text)]
    run = slukh("recognize", "--vocab", "desktop", "--act", *flags)
    assert (run.err, "rejected" in run.out) == ("", False)


def test_gtk4s_controls_are_found_and_a_check_box_with_no_action_is_toggled(desk):
    require("gtk4-demo")
    desk.start("gtk4-demo", "--run=sizegroup")
    [box] = wait_for(lambda: desk.screen.targets("Enable grouping"))
    bus = desk.screen._labels.bus
    for is_checked in (False, True):
        say("нажми Enable grouping")
        assert has(bus.run(bus.states(box.node)), CHECKED) == is_checked


def test_thunars_files_get_one_number_each_and_go_by_name(desk):
    require("thunar")
    (desk.home / "Почта/Отчёты").mkdir(parents=True)
    (desk.home / "Почта/план.txt").touch()
    desk.start("thunar", desk.home / "Почта")
    wait_for(lambda: "Почта" in desk.focused_title())
    say("покажи номера")
    placed = desk.screen.placed(desk.screen.targets())
    [row] = (place for target, place in placed.items() if target.label == "план.txt")
    assert [place for place in placed.values() if place.y == row.y and place.x >= row.x] == [row]
    say("открой папку отчёты")
    wait_for(lambda: "Отчёты" in desk.focused_title())


@pytest.mark.parametrize("voice", ["aleksandr", "anna", "elena", "irina"])
def test_a_letters_short_name_slips_in_nowhere(tmp_path, voice):
    expected = {
        "по буквам Сергей Дмитрий Анна Николай": [{"text": "сдан"}],
        "нажми Мои команды": [],
        "нажми Команды": [],
    }
    desktop = Vocabulary("desktop")
    heard = {text: hear(desktop, voiced(text, voice, tmp_path / "a.wav")) for text in expected}
    slots = {text: [e.slots for e in heard[text] if e.type == "command"] for text in heard}
    assert slots == expected
