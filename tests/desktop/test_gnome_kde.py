"""A real GNOME and a real KDE on Wayland, with their own portals."""

import logging
import signal
import subprocess
import threading
from contextlib import closing

import pytest

from slukh.actions.keys import parse_chord
from slukh.desktop.choosing import open_desktop
from slukh.desktop.protocol import DesktopError
from slukh.desktop.screen.screen import Screen
from slukh.desktop.wayland import clipboard
from slukh.desktop.wayland.remote import remote_desktop
from tests.compositor import wait_for
from tests.desktops import speaking
from tests.programs import require, slukh
from tests.wayland_desktops import HEIGHT, WIDTH, consent, gnome, kde

pytestmark = pytest.mark.desktops
PAGE = """<title>Стол</title><body style="margin: 0; height: 9000px">
<button onclick="tell('bought')" style="position: fixed; left: 300px; top: 200px">Купить</button>
<script>
addEventListener("mousedown", e => tell([e.clientX, e.clientY, e.ctrlKey]));
addEventListener("wheel", e => tell(Math.sign(e.deltaY)));
addEventListener("keydown", e => e.code == "KeyY" && tell([e.code, e.ctrlKey, e.shiftKey]));
</script>"""


@pytest.fixture(scope="module", params=[gnome, kde])
def desk(request):
    """The desktop, once it has let Slukh press keys. Plasma 5 asks nothing."""
    with pytest.MonkeyPatch.context() as patch, request.param(patch) as started:
        remote_desktop.cache_clear()
        if started.name == "GNOME":
            threading.Thread(target=consent, args=("Allow remote", "Share")).start()
        open_desktop().ask_consent(waits=True)
        with closing(Screen()) as started.screen:
            yield started
    remote_desktop.cache_clear()


@pytest.fixture
def say(desk, caplog):
    caplog.set_level(logging.INFO)
    with desk.programs(), speaking() as say:

        def said(*texts):
            say(*texts)
            return {window.title.split(" - ")[0]: window for window in desk.screen.windows()}

        yield said


def opened(desk, title, *command):
    if command:
        require(command[0])
        desk.start(*command)
    wait_for(lambda: (window := desk.screen.focused()) and title in window.title)


def edited(desk, *names):
    for name in names:
        (desk.home / name).write_text("")
        opened(desk, name, "mousepad", "--disable-server", desk.home / name)


def test_the_doctor_says_what_works_and_what_does_not(desk):
    said = slukh("doctor").out
    assert "keys, text, the mouse, windows and labels can be used" in said
    assert ("lens" in said, "asks at each start" in said) == (True, desk.name == "GNOME")


def test_russian_text_arrives_under_either_layout_and_is_corrected(desk, say, caplog):
    edited(desk, "письмо")
    with clipboard.borrowed() as offer:
        offer("своё")
        say("диктовка", "привет запятая мир точка", "хватит", "смени раскладку")
        say("диктовка", "новая строка буду завтра", "выдели завтра", "в пятницу", "хватит")
        say("замени мир на друг", "в конец", "вставь", "сохрани", "смени раскладку")
        wait_for((desk.home / "письмо").read_bytes)
    assert (desk.home / "письмо").read_text("utf-8") == "Привет, друг.\nБуду в пятницусвоё"
    assert caplog.messages == []


def test_russian_text_arrives_in_a_terminal(desk, say):
    line = desk.home / "line"
    script = f"head -n 1 > {line}"
    opened(desk, "Оболочка", "xfce4-terminal", "-T", "Оболочка", "-x", "sh", "-c", script)
    say("напиши съешь ещё булок", "ввод")
    assert wait_for(line.read_bytes).decode() == "съешь ещё булок\n"


def test_windows_are_named_and_managed(desk, say, caplog):
    edited(desk, "план.txt", "отчёт.txt", "письмо.txt")
    plan, report, letter = (f"{desk.home}/{name}.txt" for name in ("план", "отчёт", "письмо"))
    assert say("переключись на план")[plan].is_focused
    assert say("следующее окно")[plan].is_focused is False
    assert say("переключись на отчёт", "разверни окно")[report].place.width == WIDTH
    assert say("окно направо")[report].place.x == pytest.approx(WIDTH / 2, abs=40)
    assert say("сверни окно")[report].is_hidden
    assert {*say("закрой план", "да")} == {report, letter}
    say("следующий рабочий стол")
    wait_for(lambda: say()[letter].is_hidden)
    say("предыдущий рабочий стол")
    wait_for(lambda: not say()[letter].is_hidden)
    assert caplog.messages == [f"Close «{plan} - Mousepad»?"]


@pytest.mark.usefixtures("say")
def test_windows_are_listed_though_gnomes_shell_is_busy_for_a_second(desk):
    if desk.name != "GNOME":
        pytest.skip("is about GNOME's shell")
    edited(desk, "план.txt")
    desk.shell.send_signal(signal.SIGSTOP)
    threading.Timer(1, desk.shell.send_signal, [signal.SIGCONT]).start()
    assert any("план.txt" in window.title for window in desk.screen.windows())


def test_the_grid_the_wheel_and_the_numbers_find_their_places(desk, say, caplog):
    desk.browse({"a": PAGE}, "--ozone-platform=wayland", "--start-fullscreen")
    opened(desk, "Стол")
    wait_for(lambda: desk.screen.focused().place == (0, 0, WIDTH, HEIGHT))
    [place] = desk.screen.placed(wait_for(lambda: desk.screen.targets("Купить"))).values()
    assert place[:2] == (300, 200)
    say("сетка девять")
    marks = ["xwininfo", "-name", "slukh-marks"]
    wait_for(
        lambda: b"IsViewable" in subprocess.run(marks, capture_output=True, check=False).stdout
    )
    say("мышь вверх на сорок", "щелчок с контролом")
    assert wait_for(lambda: desk.told) == [[1066, 560, True]]
    say("прокрути вниз")
    wait_for(lambda: desk.told[-1] == 1)
    say("нажми купить")
    wait_for(lambda: "bought" in desk.told)
    assert caplog.messages == []


def test_a_chord_that_the_layout_switch_would_cut_is_not_pressed(desk, monkeypatch):
    if desk.name == "GNOME":
        setting = "gsettings", "set", "org.gnome.desktop.input-sources", "xkb-options"
        subprocess.run([*setting, "['grp:ctrl_shift_toggle']"], check=True)
    else:
        monkeypatch.setenv("XDG_CONFIG_HOME", str(desk.home / "other"))
        (desk.home / "other").mkdir()
        (desk.home / "other/kxkbrc").write_text("[Layout]\nOptions=grp:ctrl_shift_toggle\n")
    with pytest.raises(DesktopError, match=r"ctrl\+shift switches your layout"):
        open_desktop().press(parse_chord("ctrl+shift+s"))


@pytest.mark.parametrize("desk", [kde], indirect=True)
@pytest.mark.usefixtures("desk")
def test_the_key_for_talking_is_watched_through_the_portal():
    """GNOME has that portal only from version 48."""
    is_held, keyboard = open_desktop().watch("f9"), remote_desktop()
    with keyboard._down([67]):
        wait_for(is_held)
    wait_for(lambda: not is_held())
