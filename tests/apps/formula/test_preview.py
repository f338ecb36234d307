"""The preview page, in headless Chromium."""

import http.client
import os
import shutil
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from slukh.apps.formula.dictation import Dictation
from slukh.apps.formula.language import Language
from slukh.apps.formula.latex import to_latex
from slukh.apps.formula.preview import Preview
from tests.compositor import wait_for
from tests.programs import SLUKH, require
from tests.recordings import join, pcm

expect.set_options(timeout=60_000)


@contextmanager
def browser_page():
    require("chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        with closing(browser):
            yield browser.new_page(permissions=["clipboard-read", "clipboard-write"])


@pytest.fixture
def preview():
    with closing(Preview(to_latex)) as started:
        yield started


def test_the_page_follows_the_formula_and_copies_it(preview, write):
    language = Language(write("w.yaml", "constants: {'<img src=x>': {latex: z, say: картинка}}"))
    dictation, requests, complaints = Dictation(language, print), [], []
    with browser_page() as page:
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: complaints.append(message.text))
        page.goto(preview.url)
        preview.show(dictation.say(["дробь", "один", "знаменатель", "тэ"]))
        above, below = (page.locator(f"#current mfrac > :nth-child({n})") for n in (1, 2))
        expect(below.locator(".cursor")).to_have_count(1)
        assert (
            above.bounding_box()["y"] + above.bounding_box()["height"] < below.bounding_box()["y"]
        )
        expect(page.locator("#heard")).to_have_text("дробь один знаменатель тэ")

        preview.show(dictation.say(["готово", "картинка", "знаменатель"]))
        expect(page.locator("#notes")).to_contain_text("cannot follow")
        expect(page.locator("#current mi")).to_have_text("<img src=x>")
        page.locator("#finished button").click()
        expect(page.locator("#finished button")).to_have_text("Copied")
        assert page.evaluate("navigator.clipboard.readText()") == r"\frac{1}{t}"
    assert all(url.startswith(preview.url) for url in requests)
    assert complaints == []


@pytest.mark.skipif(sys.platform != "linux", reason="stands in for the browser")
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


def test_speech_appears_on_the_page_as_it_is_spoken():
    command = [*SLUKH, "dictate", "--preview", "--rate", "16000", "-"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, **pipes) as process, browser_page() as page:
        try:
            page.goto(process.stderr.readline().split()[-1].decode())
            for text, latex in (("сорок", "40"), ("минус", "40-")):
                process.stdin.write(pcm(join(0.5, text, 1.0)))
                process.stdin.flush()
                expect(page.locator("#current code")).to_have_text(latex)
        finally:
            process.terminate()
        expect(page.locator("#status")).to_have_text("Dictation has stopped")
        assert process.stdout.read() == b"40-\n"


@pytest.mark.parametrize(
    ("path", "headers", "status"),
    [
        ("{}", {}, 200),
        ("{}events", {"Host": "attacker.example"}, 403),
        ("{}events", {"Origin": "http://attacker.example"}, 403),
        ("{}events", {"Origin": "null"}, 403),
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
