"""The preview page, in headless Chromium."""

import http.client
import os
import re
import shutil
import subprocess
import sys
import zipfile
from contextlib import closing, contextmanager
from pathlib import Path
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect, sync_playwright

from slukh.formula.dictation import Dictation
from slukh.formula.language.phrases import Language
from slukh.formula.preview.server import Preview
from slukh.formula.preview.state import SHEET, PageState, sheet_of
from tests.compositor import wait_for
from tests.formula.formulas import language
from tests.formula.test_editing import said
from tests.programs import SLUKH, require
from tests.recordings import join, pcm

expect.set_options(timeout=60_000)
state_of = PageState("mixed").of


@contextmanager
def browser_page():
    require("chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        with closing(browser):
            yield browser.new_page(permissions=["clipboard-read", "clipboard-write"])


@pytest.fixture
def preview():
    with closing(Preview(sheet_of(language(), "mixed"), print, print)) as started:
        yield started


def test_the_page_follows_the_formula_and_copies_it(preview, write):
    spoken = Language(write("w.yaml", "constants: {'<img src=x>': {latex: z, say: картинка}}"))
    dictation, requests, complaints = Dictation(spoken, print), [], []
    with browser_page() as page:
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: complaints.append(message.text))
        page.goto(preview.url)
        preview.show(state_of(said(dictation, "дробь один знаменатель тэ")))
        above, below = (page.locator(f"#current mfrac > :nth-child({n})") for n in (1, 2))
        expect(below.locator(".cursor")).to_have_count(1)
        assert (
            above.bounding_box()["y"] + above.bounding_box()["height"] < below.bounding_box()["y"]
        )
        expect(page.locator("#heard")).to_have_text("дробь один знаменатель тэ")

        for text in ("готово картинка готово картинка", "знаменатель"):
            preview.show(state_of(said(dictation, text)))
        expect(page.locator("#notes")).to_contain_text("cannot follow")
        expect(page.locator("#current mi")).to_have_text("<img src=x>")
        expect(page.locator(".finished code")).to_have_text([r"\frac{1}{t}", "z"])
        copied = []
        for button in page.locator(".finished").first.locator("button").all():
            button.click()
            expect(button).to_have_text("Copied")
            copied.append(page.evaluate("navigator.clipboard.readText()"))
        assert copied[0] == r"\frac{1}{t}"
        math = ElementTree.fromstring(copied[1])
        assert (math.tag, "".join(math.itertext())) == (
            "{http://www.w3.org/1998/Math/MathML}math",
            "1t",
        )

        page.get_by_text("What to say").click()
        examples = [line for line in SHEET.read_text("utf-8").splitlines() if not line.isascii()]
        expect(page.locator("#sheet math")).to_have_count(len(examples))
        expect(page.locator("#sheet tr", has_text="икс в кубе").locator("msup")).to_be_visible()
    assert all(url.startswith(preview.url) for url in requests)
    assert complaints == []


@pytest.mark.skipif(sys.platform != "linux", reason="stands in for the browser")
@pytest.mark.usefixtures("russian")
def test_the_page_speaks_russian():
    with (
        closing(Preview(sheet_of(language(), "mixed"), print, print)) as preview,
        browser_page() as page,
    ):
        page.goto(preview.url)
        preview.show(state_of(said(Dictation(language(), print), "икс знаменатель")))
        expect(page.locator("#notes")).to_contain_text("сюда не подходит")
        expect(page.locator("#sheet h2").first).to_have_text("Правка")
        page.evaluate("document.querySelectorAll('math').forEach((one) => one.remove())")
        words = re.findall("[A-Za-z]{3,}", page.text_content("body") + page.title())
        assert set(words) <= {"Slukh", "LaTeX", "MathML", "Markdown", "Word"}
        assert page.get_attribute("html", "lang") == "ru"


def test_the_browser_is_started_without_the_secret_and_still_finds_the_page(write, tmp_path):
    browser = write(
        "browser", f'#!/bin/sh\necho "$*" > {tmp_path}/part; mv {tmp_path}/part "$0.log"'
    )
    browser.chmod(0o755)
    command = [*SLUKH, "dictate", "--preview", "--text", "икс"]
    options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    environment = os.environ | {"BROWSER": str(browser), "DISPLAY": "none"}
    with subprocess.Popen(command, env=environment, **options) as process, browser_page() as page:
        try:
            url = process.stderr.readline().split()[-1]
            wait_for(browser.with_suffix(".log").exists)
            given = browser.with_suffix(".log").read_text().strip()
            folder = Path(given.removeprefix("file://")).parent
            assert (url.split("/")[-2] in given, folder.stat().st_mode & 0o077) == (False, 0)
            page.goto(given)
            expect(page.locator("#current code")).to_have_text("x")
        finally:
            process.terminate()
    assert not folder.exists()


def test_speech_appears_on_the_page_and_a_click_chooses_a_reading():
    command = [*SLUKH, "dictate", "--preview", "--rate", "16000", "-"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, **pipes) as process, browser_page() as page:
        try:
            page.goto(process.stderr.readline().split()[-1].decode())
            for text, latex in (
                ("сорок", "40"),
                ("минус", "40-"),
                ("икс", "40-x"),
                ("семь", "40-x_{7}"),
            ):
                process.stdin.write(pcm(join(0.5, text, 1.0)))
                process.stdin.flush()
                expect(page.locator("#current code")).to_have_text(latex)
            expect(page.locator("#others button").first).to_contain_text("второй вариант")
            page.locator("#others button").first.click()
            expect(page.locator("#current code")).to_have_text(r"40-x\cdot7")
        finally:
            process.terminate()
        expect(page.locator("#status")).to_have_text("Dictation has stopped")
        assert process.stdout.read() == b"40-x\\cdot7\n"


def test_it_shows_the_document_in_order_and_gives_it_whole(write, tmp_path):
    require("pandoc")
    by_hand = "Задача <b>1</b>: $\\text{<img src=x>}\\href{//a}{y}$\n\n$$\\broken{$$\n"
    path = write("a.md", by_hand)
    text = "пусть тэ равно двум готово эс готово ку готово строка четыре плюс один"
    command = [*SLUKH, "dictate", "--preview", "--document", path, "--text", text]
    options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, **options) as process, browser_page() as page:
        try:
            page.goto(process.stderr.readline().split()[-1])
            rows = page.locator("#lines > li > * .typeset").filter(visible=True)
            expect(rows).to_contain_text(["<b>1</b>", "broken", "Пусть t=2", "s+1", "q"])
            expect(page.locator("#lines > li").nth(3)).to_have_id("editing")
            assert page.locator("main b, main img, main [href]").count() == 0
            page.click("#copy-all")
            expect(page.locator("#copy-all")).to_have_text("Copied")
            whole = f"{by_hand}\nПусть $t=2$\n\n$$s+1$$\n\n$$q$$\n"
            assert page.evaluate("navigator.clipboard.readText()") == whole
            for name in ("LaTeX", "Word"):
                with page.expect_download() as download:
                    page.click(f"nav >> text={name}")
                download.value.save_as(tmp_path / download.value.suggested_filename)
        finally:
            process.terminate()
    assert "\\[s+1\\]\n\n\\[q\\]\n\n\\end{document}" in (tmp_path / "solution.tex").read_text()
    assert b"<m:oMath>" in zipfile.ZipFile(tmp_path / "solution.docx").read("word/document.xml")


@pytest.mark.parametrize(
    ("path", "headers", "status"),
    [
        ("{}", {}, 200),
        ("{}events", {"Host": "attacker.example"}, 403),
        ("{}events", {"Origin": "http://attacker.example"}, 403),
        ("{}events", {"Origin": "null"}, 403),
        ("{}document.md", {"Origin": "http://attacker.example"}, 403),
        ("/events", {}, 404),
        ("{}../preview.py", {}, 404),
    ],
)
def test_only_the_page_itself_is_served(preview, path, headers, status):
    assert preview.server_address[0] == "127.0.0.1"
    with closing(http.client.HTTPConnection(*preview.server_address)) as connection:
        connection.request("GET", path.format(preview.folder), headers=headers)
        with connection.getresponse() as response:
            assert response.status == status


@pytest.mark.parametrize(
    ("body", "headers", "status"),
    [
        ('{"number": 1, "words": ""}', {}, 200),
        ('{"number": 1, "words": ""}', {"Origin": "http://other.example"}, 403),
        ('{"number": -1, "words": ""}', {}, 400),
        ("[", {}, 400),
    ],
)
def test_only_the_page_may_choose(body, headers, status):
    chosen = []
    with (
        closing(Preview([], lambda number, _: chosen.append(number), print)) as preview,
        closing(http.client.HTTPConnection(*preview.server_address)) as connection,
    ):
        connection.request("POST", f"{preview.folder}choice", body, headers)
        with connection.getresponse() as response:
            assert (response.status, chosen) == (status, [1] * (status == 200))
