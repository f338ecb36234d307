"""Real programs under a real window manager, driven by `slukh recognize --text --act`."""

import shutil
import subprocess
import sys
import time
from contextlib import closing

import pytest

from slukh import Action, Command, Vocabulary
from slukh.desktop.atspi import bus
from slukh.desktop.driving import driving
from slukh.desktop.screen.screen import Screen
from slukh.graph.vocabulary import supplied_to
from slukh.recognition.dialog_state import Dialog
from tests.compositor import sway, wait_for
from tests.desktops import session
from tests.programs import objects, require, slukh

EVENTS = """<title>Стол</title><body style="margin:0;height:9000px"><script>
for (const kind of ["mousedown", "mouseup"])
  addEventListener(kind, e => tell([kind, e.screenX, e.screenY]));
addEventListener("wheel", () => tell("wheel"));
addEventListener("keydown", e => e.key.length == 1 && tell(["key", e.key, e.ctrlKey, e.shiftKey]));
</script>"""


def say(*texts, **environment):
    flags = [flag for text in texts for flag in ("--text", text)]
    return slukh("recognize", "--vocab", "desktop", "--act", "--json", *flags, **environment)


@pytest.fixture
def desk(monkeypatch):
    with session(monkeypatch) as started:
        started.accessibility_on()
        yield started


def opened(desk, page, *flags):
    desk.browse({"a": page}, "--start-fullscreen", *flags)
    wait_for(lambda: "Стол" in desk.focused_title())


def test_a_program_is_started_and_its_menu_is_pressed(desk):
    require("mousepad", "xterm")
    desk.start("xterm", "-T", "Черновик письма", "-e", "sleep", "100")
    wait_for(lambda: desk.focused_title() == "Черновик письма")
    run = say("запусти мауспад", "нажми Search", "нажми Go to")
    assert run.err == ""
    wait_for(lambda: desk.focused_title() == "Go To")
    say("нажми Cancel", "переключись на черновик письма")
    assert desk.focused_title() == "Черновик письма"


def test_a_program_with_no_command_line_is_started_through_the_bus(desk):
    require("mousepad")
    name, started = "org.xfce.mousepad", f"{shutil.which('mousepad')} --gapplication-service"
    entry = "[Desktop Entry]\nType=Application\nName=Блокнот\nDBusActivatable=true"
    for path, text in {
        f"applications/{name}.desktop": entry,
        f"dbus-1/services/{name}.service": f"[D-BUS Service]\nName={name}\nExec={started}",
    }.items():
        (desk.home / path).parent.mkdir(parents=True, exist_ok=True)
        (desk.home / path).write_text(text, encoding="utf-8")
    assert say("запусти блокнот").err == ""
    wait_for(lambda: "Mousepad" in desk.focused_title())


def test_held_modifiers_go_with_clicks_and_arrows_and_with_nothing_else(desk):
    page = """<title>Стол</title><script>let count = 0
for (const kind of ["mousedown", "keydown"]) addEventListener(kind, e =>
  ["Shift", "Control"].includes(e.key) || tell([count++, e.key ?? "click", e.ctrlKey, e.shiftKey]))
</script>"""
    opened(desk, page)
    say(
        "сетка пять",
        "щелчок с контролом",
        "щелчок",
        "зажми шифт",
        "вниз",
        "щелчок",
        "удали",
        "вверх",
    )
    wait_for(lambda: len(desk.told) == 6)
    assert [told[1:] for told in sorted(desk.told)] == [
        *(["click", True, False], ["click", False, False]),
        *(["ArrowDown", False, True], ["click", False, True]),
        *(["Delete", False, False], ["ArrowUp", False, False]),
    ]


def test_the_user_is_told_once_that_accessibility_stays_on(monkeypatch):
    with session(monkeypatch):
        assert ["stays on after Slukh" in say("вниз").err for _ in range(2)] == [True, False]


def test_a_choice_in_a_list_of_a_page_holds(desk):
    select = "<select aria-label=Важность onblur=tell(this.value)><option>Низкая<option>Высокая"
    opened(desk, f"<title>Стол</title>{select}</select><input>")
    assert say("нажми Важность", "выбери Высокая", "следующее поле").err == ""
    assert wait_for(lambda: desk.told) == ["Высокая"]


def test_what_is_clickable_and_has_no_role_is_reached_by_name_and_number(desk):
    things = "<div onclick=tell(1)><b>Новое</b></div><p>Текст<ul><li onclick=tell(2)>Строка</ul>"
    opened(desk, f"<title>Стол</title>{things}<div contenteditable onclick=tell(3)>Тайна</div>")
    say("нажми новое")
    with closing(Screen()) as screen:
        labels = [target.label for target in screen.placed(screen.targets())]
    assert {"Текст", "Тайна"}.isdisjoint(labels)
    say("покажи номера", str(labels.index("• Строка") + 1))
    wait_for(lambda: desk.told == [1, 2])


def test_a_label_that_repeats_or_is_missing_gets_a_number(desk):
    buttons = (("", 3), ("Купить", 1), ("Купить", 2), ("Купить слона", 4))
    page = "".join(f"<p><button onclick='tell({n})'>{text}</button>" for text, n in buttons)
    page += "<style>body, p {margin: 0} button {height: 40px}</style>"
    opened(
        desk,
        f"<title>Стол</title>{page}<p hidden><button>Скрыта</button>",
    )
    run = say("нажми купить потом вниз", "два", "покажи номера", "один", "нажми купить слона")
    wait_for(lambda: len(desk.told) == 3)
    assert desk.told == [2, 3, 4]
    assert ["several are called" in run.err, "'вниз': skipped" in run.err] == [True, True]
    assert [event["type"] for event in objects(say("нажми скрыта"))] == ["rejection"]


def test_numbers_stand_on_their_targets_at_200_percent(desk):
    page = "<title>Стол</title><button style='position: fixed; left: 300px; top: 200px'>Купить"
    opened(desk, page, "--force-device-scale-factor=2")
    with closing(Screen()) as screen:
        [place] = screen.placed(wait_for(lambda: screen.targets("Купить"))).values()
    assert place[:2] == (600, 400)


def test_the_pointer_drags_and_scrolls_until_it_is_told_to_stop(desk):
    opened(desk, EVENTS)
    say("сетка четыре", "перетащи отсюда", "шесть", "мышь вверх на сорок", "брось сюда")
    wait_for(lambda: len(desk.told) == 2)
    assert desk.told == [["mousedown", 320, 540], ["mouseup", 1600, 500]]
    with driving(True, live=False) as driver:
        driver.attach(Vocabulary("desktop"))
        driver.submit(*driver.type("листай вниз"))
        wait_for(lambda: desk.told.count("wheel") >= 3)
        for text in ("стоп", "зажми мышь"):
            driver.submit(*driver.type(text))
        wait_for(lambda: desk.told[-1] != "wheel")
        time.sleep(1)
    # Leaving lets the button go.
    wait_for(lambda: desk.told[-1][0] == "mouseup")
    assert desk.told[-2][0] == "mousedown"


def test_a_chain_uses_the_keys_of_the_program_that_it_has_come_to(desk):
    require("xterm")
    opened(desk, EVENTS)
    desk.start("xterm", "-T", "Оболочка", "-e", "sleep", "100")
    wait_for(lambda: desk.focused_title() == "Оболочка")
    run = say("переключись на стол вставь прерви")
    assert [event["command"] for event in objects(run)][1:] == [
        "terminal_paste",
        "terminal_interrupt",
    ]
    assert wait_for(lambda: desk.told) == [["key", "v", True, False]]
    assert "'прерви': skipped, as another program" in run.err


@pytest.mark.parametrize("scale", [1, 2])
def test_the_grid_is_drawn_where_it_leads_on_two_monitors(monkeypatch, scale):
    require("xrandr")
    with session(monkeypatch, "3840x1080") as desk:
        for name, x in (("left", 0), ("right", 1920)):
            place = f"1920/500x1080/280+{x}+0"
            subprocess.run(
                ["xrandr", "--setmonitor", name, place, "none" if x else "screen"], check=True
            )
        monkeypatch.setenv("QT_SCALE_FACTOR", str(scale))
        with driving(True, live=False) as driver:
            driver.attach(Vocabulary("desktop"))
            for event in driver.type("сетка восемь"):
                driver.submit(event)
            # The eighth cell is the right monitor's last quarter, and has a line at each third.
            wait_for(lambda: desk.pixel(2880 + 320, 600) != "#000000")
            assert (desk.pointer(), desk.pixel(2880 + 330, 600)) == ((3360, 810), "#000000")
            driver.submit(*driver.type("девять девять девять девять"))
            wait_for(lambda: desk.pointer() == (3834, 1076))
            driver.submit(*driver.type("отмена"))
            wait_for(lambda: not desk.shown("slukh-marks"))


def test_on_sway_windows_labels_and_the_grid_work_too(desk, monkeypatch):
    require("mousepad", "swaymsg")
    with sway(with_ipc=True) as variables:
        for name in ("WAYLAND_DISPLAY", "SWAYSOCK"):
            monkeypatch.setenv(name, variables[name])
        page = "<title>Стол</title><button onclick='tell(1)'>Купить</button>"
        desk.browse({"a": page}, "--ozone-platform=wayland")
        with closing(Screen()) as screen:
            wait_for(lambda: any("Стол" in window.title for window in screen.windows()))
            desk.start("mousepad", environment={"GDK_BACKEND": "wayland"})
            wait_for(lambda: any("mousepad" in name for name in screen.app()))
            menu, editor = wait_for(lambda: screen.targets("Search")), screen.focused().place
            [place] = screen.placed(menu).values()
            assert 0 < editor.x < place.x < editor.x + editor.width
            assert say("переключись на стол", "нажми купить").err == ""
            assert wait_for(lambda: desk.told) == [1]
            # The focus follows the pointer, and the editor is the right half of the screen.
            assert say("сетка шесть щелчок").err == ""
            assert "Mousepad" in screen.focused().title


def test_a_program_that_hangs_holds_nothing_up_for_long(desk, monkeypatch):
    require("mousepad")
    monkeypatch.setattr(bus, "ANSWERING_S", 1)
    editor, stream = desk.start("mousepad"), Dialog(Vocabulary("desktop"))
    with driving(False, live=True) as driver:
        driver.attach(stream)
        wait_for(lambda: "Search" in supplied_to(stream.state.vocabulary, "label"))
        wait_for(lambda: stream.state.app == {"mousepad"})
        subprocess.run(["kill", "-STOP", str(editor.pid)], check=True)
        wait_for(
            lambda: (
                driver.hear("sound")
                or "Search" not in supplied_to(stream.state.vocabulary, "label")
            )
        )
        assert [event.command for event in driver.type("режим сна")] == ["sleep"]


def test_what_a_desktop_lacks_is_said_when_it_is_asked_for(write, tmp_path):
    entry = f"[Desktop Entry]\nType=Application\nName=Заметки\nExec={sys.executable}\n"
    write("applications/a.desktop", entry)
    texts = "сетка", "переключись на заметки", "нажми сохранить", "покажи номера"
    run = say(*texts, WAYLAND_DISPLAY="none", XDG_DATA_HOME=str(tmp_path))
    causes = ["only under Sway", "only on Windows, X11", *["no accessibility bus"] * 2]
    lines = [line for line in run.err.splitlines() if "--act" not in line]
    assert [cause in line for cause, line in zip(causes, lines, strict=True)] == [True] * 4


def test_a_failure_ends_its_chain(caplog, tmp_path):
    def command(*arguments):
        actions = (Action("run", (sys.executable, "-c", *arguments)),)
        return Command(
            start=0, end=1, decided=1, confidence=1, text="", command="c", actions=actions
        )

    with driving(True, live=False) as driver:
        driver.submit(command("exit(1)"))
        driver.submit(command(f"open({str(tmp_path / 'a')!r}, 'w')"))
    assert not (tmp_path / "a").exists()
    assert "skipped" in caplog.messages[-1]
