"""How soon a page's labels can be heard, what a hostile page costs, and the idle tray."""

import random
import statistics
import threading
import time

import pytest

import slukh
from benchmarks.corpus import row
from benchmarks.processes import memory_mb, thread_cpu_s
from slukh.desktop.driving import driving
from slukh.desktop.screen.screen import Screen
from slukh.graph.vocabulary import supplied_to
from slukh.units import RATE
from tests.compositor import wait_for
from tests.desktops import Session, session
from tests.microphone import sound_server
from tests.recordings import hiss, spoken

ROUNDS, SETTLE_S, WATCH_S = 9, 6, 30
SYLLABLES = [consonant + vowel for consonant in "бвгдзклмнпрст" for vowel in "аоуи"]
CHURN = """<script>setInterval(() => {
document.title = "Страница " + Math.random();
for (const a of document.links) a.textContent = a.textContent.slice(2) + a.textContent.slice(0, 2)
}, 100)</script>"""


def links(count: int, size: int) -> tuple[str, list[str]]:
    """The HTML of a page of `count` nonsense links in a font of `size` pixels, and their texts."""
    rng = random.Random(count)
    texts = [" ".join("".join(rng.sample(SYLLABLES, 3)) for _ in "ab") for _ in range(count)]
    page = " ".join(f"<a href=#{n}>{text}</a>" for n, text in enumerate(texts))
    return f"<title>Страница</title><body style='font-size: {size}px'>{page}", texts


def labels_of(recognizer: slukh.Recognizer) -> list[str]:
    """The labels from the screen that the recognizer's vocabulary now holds."""
    return supplied_to(recognizer.vocabulary, "label")


def readiness(desk: Session, count: int, size: int) -> None:
    """Print how soon after a page of links takes the focus its labels can be said."""
    page, texts = links(count, size)
    screen, times = Screen(), []
    with driving(True, live=True) as driver:
        recognizer = slukh.Recognizer(driver.attach(slukh.Vocabulary("desktop")))
        desk.browse({"a": page}, "--start-maximized")
        wait_for(lambda: texts[0] in labels_of(recognizer))
        for _ in range(ROUNDS):
            screen.focus("Другое")
            wait_for(lambda: not labels_of(recognizer))
            time.sleep(1)
            began = time.perf_counter()
            screen.focus("Страница")
            while texts[0] not in labels_of(recognizer):
                time.sleep(0.005)
            times.append(1000 * (time.perf_counter() - began))
        ready = len({*texts} & {*labels_of(recognizer)})
    screen.close()
    median = statistics.median(times)
    row(count, ready, f"{median:.0f} ms", f"{max(times):.0f} ms", f"{median / ready:.2f} ms")


def lateness(desk: Session, name: str, page: str | None) -> None:
    """Print how long after its audio an event comes out, with speech fed in real time."""
    late = []
    speech, block = spoken(*["пауза", "быстрый набор"] * 8), RATE // 25
    with driving(True, live=True) as driver:
        recognizer = slukh.Recognizer(driver.attach(slukh.Vocabulary("desktop")))
        if page:
            desk.browse({"a": page}, "--start-maximized")
        time.sleep(SETTLE_S)
        began, spent = time.perf_counter(), time.process_time()
        for first in range(0, len(speech), block):
            due = began + (first + block) / RATE
            time.sleep(max(due - time.perf_counter(), 0))
            if recognizer.feed(speech[first : first + block]):
                late.append(1000 * (time.perf_counter() - due))
            driver.hear(recognizer.status.state)
        share = (time.process_time() - spent) * RATE / len(speech)
    row(name, len(late), f"{statistics.median(late):.0f} ms", f"{max(late):.0f} ms", share)


def idle(desk: Session) -> None:
    """Print the CPU share and memory of the tray app in a silent room, after some use."""
    with sound_server() as server:
        room = hiss(2 * SETTLE_S + WATCH_S + 4)
        desk.start("trayer")
        desk.browse({"a": links(500, 11)[0]}, "--start-maximized")
        app = desk.app("--device", "pulse", PULSE_SERVER=server.variables["PULSE_SERVER"])
        time.sleep(SETTLE_S)
        server.say("пауза", "быстрый набор")
        player = threading.Thread(target=server.play, args=(room,))
        player.start()
        for text in ("сетка пять пять пять", "покажи номера", "что можно сказать", "скрой команды"):
            print(text, file=app.stdin, flush=True)
        time.sleep(2 * SETTLE_S)
        before = sum(thread_cpu_s(app.pid).values())
        time.sleep(WATCH_S)
        share = (sum(thread_cpu_s(app.pid).values()) - before) / WATCH_S
        row(
            f"{share:.2%}",
            f"{memory_mb(app.pid):.0f} MB",
            f"{memory_mb(app.pid, peak=True):.0f} MB",
        )
        player.join()


def main() -> None:
    pages = {
        "no window": None,
        "500 links": links(500, 11)[0],
        "5,000 links": links(5_000, 4)[0],
        "2,000 links that change ten times a second": links(2_000, 4)[0] + CHURN,
    }
    for heading, measures in (
        (
            ("links", "ready", "median", "worst", "a ready label"),
            [(readiness, 500, 11), (readiness, 5_000, 4)],
        ),
        (("page", "events", "late by", "at worst", "CPU"), [(lateness, *p) for p in pages.items()]),
        (("idle: of one core", "memory", "at its peak"), [(idle,)]),
    ):
        row(*heading)
        for measure, *arguments in measures:
            with pytest.MonkeyPatch.context() as patch, session(patch) as desk:
                desk.accessibility_on()
                if measure is readiness:
                    desk.start("xterm", "-T", "Другое", "-e", "sleep", "1000")
                    wait_for(desk.focused_title)
                measure(desk, *arguments)


if __name__ == "__main__":
    main()
