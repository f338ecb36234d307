"""A whole job in `slukh desktop`, with no key or pointer. The utterances are given in writing."""

import time
import zipfile
from contextlib import closing, contextmanager, suppress

import pytest

from slukh.desktop.screen.screen import Screen
from tests.compositor import wait_for
from tests.desktops import session
from tests.programs import require
from tests.wayland_desktops import gnome, kde

pytestmark = pytest.mark.desktops
CHAT = """<title>Переписка</title><p>Когда будет отчёт?
<p><textarea aria-label=Ответ></textarea>
<div onclick="tell(document.querySelector('textarea').value)">Отправить</div>"""
NO_TIPS = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Common/Misc">
<prop oor:name="ShowTipOfTheDay"><value>false</value></prop></item>
</oor:items>"""


@contextmanager
def openbox(monkeypatch):
    with session(monkeypatch, "1280x720") as desk:
        desk.name = "Openbox"
        desk.accessibility_on()
        yield desk


@pytest.mark.parametrize("desktop", [openbox, gnome, kde])
def test_a_message_is_answered_and_a_document_is_filed(desktop, monkeypatch, home_of_large):
    require("libreoffice", "thunar")
    monkeypatch.setenv("SAL_USE_VCLPLUGIN", "gtk3")
    with desktop(monkeypatch) as desk, closing(Screen()) as screen:
        (folder := desk.home / "Отчёты").mkdir()
        (settings := desk.home / "libreoffice/4/user").mkdir(parents=True)
        (settings / "registrymodifications.xcu").write_text(NO_TIPS)
        app, said = desk.app(PULSE_SERVER="unix:/nowhere", XDG_DATA_HOME=home_of_large), []

        def say(*texts, until=None):
            """As a user would, it looks at the screen before it goes on."""
            for text in texts:
                said.append(text)
                assert app.write(text)["type"] == "command", "".join([text, *app.notices.queue])
            if until:
                with suppress(AssertionError):
                    wait_for(lambda: (window := screen.focused()) and until in window.title)
                assert until in screen.focused().title, "".join(app.notices.queue)
                time.sleep(1)

        if desk.name == "GNOME":
            say("скрой команды", until="Remote desktop")
            say("нажми Allow remote interaction", "нажми Share")
        flags = ["--ozone-platform=wayland"] * (desk.name != "Openbox")
        desk.browse({"a": CHAT}, *flags)
        say(until="Переписка")

        say("нажми ответ", "диктовка", "добрый день точка", "отчёт будет завтра точка")
        say("замени завтра на в пятницу", "хватит", "нажми отправить")
        assert wait_for(lambda: desk.told) == ["Добрый день. Отчёт будет в пятницу."]

        say("запусти райтер", until="Writer")
        say("напиши итоги года")
        say("сохрани как", until="Save")
        say("напиши черновик", "открой папку отчёты")
        say("нажми Save", until="черновик")
        assert "тоги года" in zipfile.ZipFile(folder / "черновик.odt").read("content.xml").decode()
        say("закрой окно", "да", until="Переписка")

        say("запусти Thunar", until="Thunar")
        say("покажи файлы")
        say("открой папку отчёты", until="Отчёты")
        say("выдели файл черновик")
        say("переименуй", until="Rename")
        say("напиши итоги", "ввод", until="Отчёты")
        wait_for((folder / "итоги.odt").exists)

        say("запомни команду", "поставь подпись", "напиши с уважением запятая анна", "готово")
        with suppress(AssertionError):
            wait_for(lambda: "reloaded" in "".join(app.notices.queue))
        assert "reloaded" in (notices := "".join(app.notices.queue)), notices
        say("переключись на переписку", "нажми ответ", "в конец", "поставь подпись")
        say("нажми отправить")
        assert wait_for(lambda: desk.told[1:])[0].endswith("пятницу. С уважением, Анна")
        print(f"{desk.name}: {len(said)} utterances")
