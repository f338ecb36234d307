"""A real Chromium on a real Sway receives what the commands send."""

import shutil
import subprocess
from contextlib import closing

import pytest
import soundfile
from playwright.sync_api import expect, sync_playwright

from slukh.actions.keys import parse_chord
from slukh.desktop.choosing import open_desktop
from slukh.desktop.protocol import DesktopError
from slukh.desktop.wayland import clipboard
from tests.compositor import sway, wait_for
from tests.microphone import PATIENCE_S
from tests.programs import require, slukh
from tests.recordings import RATE, spoken

PAGE = """<textarea autofocus></textarea><script>
var keys = [];
onkeydown = (event) => {
  const held = ["ctrl", "alt", "shift"].filter((name) => event[name + "Key"]);
  keys.push([[...held, event.key].join("+"), event.code, event.keyCode]);
  if (held.some((name) => name != "shift") || /^F\\d/.test(event.key)) event.preventDefault();
};
</script>"""
PICTURE = b"\x89PNG\r\n\x1a\n\0\xff\n"


@pytest.fixture(scope="module")
def session():
    with sway() as variables, pytest.MonkeyPatch.context() as patch:
        for name, value in variables.items():
            patch.setenv(name, value)
        yield


@pytest.fixture(scope="module")
def window(session):  # noqa: ARG001
    require("chromium")
    options = {"headless": False, "args": ["--ozone-platform=wayland", "--disable-gpu"]}
    with sync_playwright() as playwright:
        path = shutil.which("chromium")
        with closing(playwright.chromium.launch(executable_path=path, **options)) as browser:
            yield browser.new_page(no_viewport=True)


@pytest.fixture
def page(window):
    window.set_content(PAGE)
    window.click("textarea")
    wait_for(lambda: open_desktop().press(parse_chord("end")) or window.evaluate("keys.length"))
    open_desktop().press(parse_chord("home"))
    window.wait_for_function("keys.at(-1)[0] == 'Home'")
    window.evaluate("keys = []")
    return window


def holds(page, text):
    expect(page.locator("textarea")).to_have_value(text, timeout=PATIENCE_S * 1000)


@pytest.mark.parametrize(
    "text",
    [
        "Добрый день, спасибо за ваше письмо",
        " Съешь же ещё этих мягких французских булок!\n-M ctrl; Quick brown fox №1 — {a+b}?",
    ],
    ids=["letter", "pangram"],
)
def test_text_arrives_whole(page, text):
    open_desktop().type(text)
    holds(page, text)
    assert not {code for *_, code in page.evaluate("keys")} & {8, 9, 27}


def test_a_shortcut_is_the_same_as_on_a_real_keyboard(page):
    expected = {
        "space": [" ", "Space", 32],
        "ctrl+minus": ["ctrl+-", "Minus", 189],
        "ctrl+s": ["ctrl+s", "KeyS", 83],
        "alt+3": ["alt+3", "Digit3", 51],
        "shift+slash": ["shift+?", "Slash", 191],
        "shift+a": ["shift+A", "KeyA", 65],
        "shift+pageup": ["shift+PageUp", "PageUp", 33],
        "f2": ["F2", "F2", 113],
        "escape": ["Escape", "Escape", 27],
    }
    for chord in expected:
        open_desktop().press(parse_chord(chord))
    page.wait_for_function(f"keys.length >= {len(expected)}")
    assert page.evaluate("keys") == list(expected.values())


def test_speech_reaches_the_page(page, write, tmp_path):
    steps = "[{type: 'Спасибо за ваше письмо!!'}, {keys: backspace space}, {click: left}]"
    vocabulary = write("v.yaml", f"commands:\n  thanks: {{say: спасибо, do: {steps}}}")
    soundfile.write(tmp_path / "a.wav", spoken("спасибо"), RATE)
    # The user's own ydotool would reach the real desktop.
    (tmp_path / "wtype").symlink_to(shutil.which("wtype"))
    run = slukh("recognize", "--act", "--vocab", vocabulary, tmp_path / "a.wav", PATH=str(tmp_path))
    holds(page, "Спасибо за ваше письмо! ")
    assert run.err.startswith("slukh: --act: The mouse cannot be used: ydotool is not installed.")


def pasted(*options):
    run = subprocess.run(["wl-paste", "-n", *options], capture_output=True, check=False)
    return None if run.returncode else run.stdout


@pytest.mark.usefixtures("session")
@pytest.mark.parametrize(
    ("form", "content"),
    [
        ("text/plain;charset=utf-8", "было\n".encode()),
        ("image/png", PICTURE),
        ("text/uri-list", b"file:///a.txt\r\n"),
        ("application/x-drawing", PICTURE),
        (None, None),
    ],
)
def test_the_clipboard_comes_back_after_a_paste_that_fails(form, content):
    require("wl-copy", "wl-paste")
    options = ["--type", form] if form else ["--clear"]
    subprocess.run(["wl-copy", *options], input=content, stderr=subprocess.DEVNULL, check=True)
    formats = pasted("--list-types")

    def paste():
        with clipboard.borrowed(with_primary=True) as offer:
            offer("привет")
            assert pasted() == pasted("--primary") == "привет".encode()
            raise DesktopError

    with pytest.raises(DesktopError):
        paste()
    assert (pasted(*options * bool(form)), pasted("--list-types")) == (content, formats)


def test_what_could_not_be_put_back_is_left_on_the_clipboard(page):
    require("wl-copy", "wl-paste")
    page.evaluate(
        """document.oncopy = (event) => {
          event.clipboardData.setData("text/plain", "a cell");
          event.clipboardData.setData("application/x-cells", "=A1");
          event.preventDefault();
        }; onkeydown = null"""
    )
    open_desktop().press(parse_chord("ctrl+c"))
    wait_for(lambda: pasted() == b"a cell")
    formats = pasted("--list-types")
    with pytest.raises(DesktopError, match="could not be put back"), clipboard.borrowed():
        pass
    assert pasted("--list-types") == formats
