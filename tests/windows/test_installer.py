"""The installer alone, under a Wine that has no Python. The tests go on from one another."""

import json
import shutil
import subprocess
import time
from pathlib import Path

import pytest

from slukh import __version__
from slukh.apps.tray.welcome import AGREE, LESSONS
from tests.compositor import wait_for
from tests.microphone import PATIENCE_S, sound_server
from tests.synthetic import voiced
from tests.windows.wine import USER, wine

pytestmark = pytest.mark.wine
INSTALLER = f"Z:{Path(__file__).parents[2].as_posix()}/dist/slukh-{__version__}-setup.exe"
FOLDER = rf"{USER}\AppData\Local\Programs\Slukh"
WINDOWS_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion"
KEPT = {"commands.yaml": "include: desktop\n", "settings.yaml": "sensitivity: 0.6\n"}


@pytest.fixture(scope="module")
def server():
    with sound_server() as started:
        yield started


@pytest.fixture(scope="module")
def windows(server):
    with pytest.MonkeyPatch.context() as patch, wine(patch, "installer", server) as windows:
        windows.folder = windows.user / "AppData/Local/Programs/Slukh"
        for folder in (windows.own, windows.folder):
            shutil.rmtree(folder, ignore_errors=True)
        for key in (r"Uninstall\Slukh", "Run"):
            windows.run("reg", "delete", rf"{WINDOWS_KEY}\{key}", "/f")
        yield windows


@pytest.fixture
def say(server, tmp_path):
    def spoken(*texts):
        for text in texts:
            server.play(voiced(text, "anna", tmp_path / "said.wav"))

    return spoken


def press(*keys):
    time.sleep(1)
    subprocess.run(["xdotool", "key", "--delay", "300", *keys], check=True)


def from_the_start_menu(windows):
    windows.start("start", "/unix", windows.start_menu / "Slukh.lnk")


def stored(windows):
    path = windows.own / "desktop.json"
    return json.loads(path.read_text()) if path.exists() else {}


def test_it_installs_with_the_enter_key_and_its_first_start_shows_a_window(windows):
    installer = windows.start(INSTALLER)
    windows.awaits("Установка Slukh")
    press("Return")
    wait_for(lambda: windows.has_key(rf"{WINDOWS_KEY}\Uninstall\Slukh", "/v", "NoRepair"))
    press("Return")
    assert installer.wait(PATIENCE_S) == 0
    began = time.monotonic()
    wait_for(lambda: windows.desk.shown("slukh-starting"))
    print(f"a window after {time.monotonic() - began:.0f} s")
    wait_for(lambda: windows.titles() == ["Slukh"] and not windows.desk.shown("slukh-starting"))
    print(f"ready after {time.monotonic() - began:.0f} s")
    listed = (windows.folder / "licenses/index.txt").read_text("utf-8")
    assert all(f"\n{name} " in listed for name in ("python", "slukh", "PySide6_Essentials"))


def test_the_first_run_is_done_by_voice(windows, say):
    say("раз, два, три, это проверка микрофона", "и ещё несколько слов для проверки", *LESSONS)
    wait_for(lambda: stored(windows).get("has_practised"))
    say(AGREE)
    wait_for(lambda: stored(windows)["has_agreed"] and not windows.titles())


def test_a_word_is_typed_a_window_is_switched_and_a_button_is_pressed(windows, say):
    letter = windows.notepad("письмо.txt")
    windows.notepad("план.txt")
    say("переключись на письмо")
    windows.awaits_switch("письмо")
    say("по буквам Дмитрий Ольга Михаил", "хватит", "закрой окно", "да")
    wait_for(lambda: windows.foreground() == "Блокнот")
    say("нажми отмена")
    windows.awaits_switch("письмо")
    say("сохрани")
    assert wait_for(letter.read_bytes).decode("cp1251") == "дом"


def test_the_menu_by_voice_has_it_start_at_login(windows, say):
    say("меню слуха", "запускать при входе")
    wait_for(lambda: windows.has_key(rf"{WINDOWS_KEY}\Run", "/v", "slukh"))


def test_a_running_copy_is_not_overwritten_and_a_second_one_says_why_it_stops(windows, say):
    assert windows.run(INSTALLER, "/S").returncode == 2
    from_the_start_menu(windows)
    windows.awaits("Slukh остановлен")
    assert "уже" in (windows.own / "Logs/desktop.log").read_text("utf-8")
    say("нажми ОК")
    wait_for(lambda: "Slukh остановлен" not in windows.titles())
    say("меню слуха", "выйти")
    wait_for(lambda: not (windows.own / "desktop.lock").exists())


def test_a_qt_that_does_not_load_is_told_of_in_a_window(windows):
    library = windows.folder / "python/Lib/site-packages/PySide6/Qt6Core.dll"
    library.unlink()
    from_the_start_menu(windows)
    windows.awaits("Slukh остановлен")
    logged = (windows.own / "Logs/desktop.log").read_text("utf-8")
    assert ("Visual C++" in logged, "apt" in logged, "Traceback" in logged) == (True, False, False)
    press("Return")
    wait_for(lambda: "Slukh остановлен" not in windows.titles())


def test_an_upgrade_mends_the_program_and_keeps_the_users_files(windows):
    for name, text in KEPT.items():
        (windows.own / name).write_text(text)
    shutil.copytree(Path(__file__).parents[1] / "release/stored", windows.own / "speakers/old")
    before = {path: path.read_bytes() for path in windows.own.rglob("*") if path.is_file()}
    (stale := windows.folder / "python/Lib/site-packages/slukh/of_an_old_release.py").touch()
    wait_for(lambda: windows.run(INSTALLER, "/S").returncode == 0)
    assert not stale.exists()
    assert (windows.folder / "python/Lib/site-packages/PySide6/Qt6Core.dll").exists()
    assert {path: path.read_bytes() for path in before} == before


def test_every_module_that_was_kept_can_be_imported(windows):
    script = f"Z:{Path(__file__).with_name('importing.py').as_posix()}"
    run = windows.run(rf"{FOLDER}\python\python.exe", script)
    assert (run.returncode, run.err) == (0, "")
    assert __version__ in windows.run("cmd", "/c", rf"{FOLDER}\slukh.cmd", "--version").out


@pytest.mark.parametrize(("key", "is_kept"), [("Return", True), ("Left Return", False)])
def test_the_uninstaller_asks_about_the_users_files_and_leaves_nothing_else(windows, key, is_kept):
    if not windows.folder.exists():
        assert windows.run(INSTALLER, "/S").returncode == 0
    others = set(windows.titles())
    windows.start(rf"{FOLDER}\uninstall.exe")
    windows.awaits("Удаление Slukh")
    press("Return")
    wait_for(lambda: len(windows.titles()) == len(others) + 2)
    press(*key.split())
    wait_for(lambda: len(windows.titles()) == len(others) + 1)
    press("Return")
    wait_for(lambda: set(windows.titles()) == others)
    left = [
        path.exists() for path in (windows.folder, windows.start_menu / "Slukh.lnk", windows.own)
    ]
    assert left == [False, False, is_kept]
    assert not windows.has_key(rf"{WINDOWS_KEY}\Uninstall\Slukh")
    assert not windows.has_key(rf"{WINDOWS_KEY}\Run", "/v", "slukh")
