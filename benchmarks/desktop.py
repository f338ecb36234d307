"""What fires in `desktop` unasked, and how well its new commands are heard."""

import random
import time
from dataclasses import replace
from itertools import compress

import slukh
from benchmarks.corpus import Clip, Corpus, row
from slukh.desktop.screen.names import key, names_of, sayable
from slukh.recognition.dialog_state import Dialog, DialogState
from slukh.recognition.typed import is_understood
from slukh.units import RATE, Samples

LABELS, PRESSES = 500, 100
PROGRAMS = (
    *("Firefox", "Chromium", "Telegram", "LibreOffice Writer", "LibreOffice Calc", "GIMP", "VLC"),
    *("Файлы", "Терминал", "Калькулятор", "Календарь", "Настройки", "Текстовый редактор"),
)
DIGITS = ("один", "два", "три", "четыре", "пять", "шесть", "семь", "восемь", "девять")


def hear(
    vocabulary: slukh.Vocabulary, each: list[Samples], state: str | None = None
) -> tuple[list[list[slukh.Command]], float]:
    """The commands in each utterance of one stream, and the share of a core that it took."""
    dialog = Dialog(vocabulary)
    recognizer, heard, began = slukh.Recognizer(dialog), [], time.process_time()
    for samples in each:
        scene = {
            "app": frozenset(["chromium"]),
            "scene_state": state,
            "last_s": recognizer.status.time,
        }
        dialog.change(lambda old, scene=scene: replace(old, asleep=False, **scene))
        heard.append([event for event in recognizer.feed(samples) if event.type == "command"])
    return heard, (time.process_time() - began) * RATE / sum(map(len, each))


def in_a_browser(desktop: slukh.Vocabulary, labels: list[str]) -> slukh.Vocabulary:
    """The vocabulary with typical programs and windows, and a page's `labels`, in its slots."""
    for slot, texts in (("program", PROGRAMS), ("window", PROGRAMS[:6]), ("label", labels)):
        desktop = desktop.with_values(slot, sayable([names_of(text) for text in texts]))
    return desktop


def main() -> None:
    corpus, desktop = Corpus.from_arguments(__doc__), slukh.Vocabulary("desktop")
    rng, words = random.Random(0), (corpus.folder / "speech/fillers.txt").read_text("utf-8").split()
    links = [" ".join(rng.sample(words, 2)) for _ in range(LABELS)]
    browser = in_a_browser(desktop, links)

    def alone(*clips: Clip) -> Samples:
        return corpus.joined(list(clips), [0.1] * len(clips))

    def is_command(clip: Clip, state: str | None = None) -> bool:
        return is_understood(clip.text, DialogState(desktop, scene_state=state), 0)

    phrases = [*corpus.choose("ivr", 1, 3), *corpus.choose("stamps", 1, 3)]
    crowd = Corpus(corpus.folder / "crowd").clips
    unrelated = [clip for clip in phrases + crowd if not is_command(clip)]
    row("listening for", "unrelated phrases", "that fire", "CPU", "which")
    for name, vocabulary, state in (
        ("`desktop`", desktop, None),
        (f"and programs, windows and {LABELS} labels", browser, None),
        ("and the grid's digits", browser, "grid"),
        ("and more letters", browser, "russian"),
    ):
        clips = [clip for clip in unrelated if not is_command(clip, state)]
        heard, cpu = hear(vocabulary, [alone(clip) for clip in clips], state)
        fired = [f"{c.text} → {got[0].text}" for c, got in zip(clips, heard, strict=True) if got]
        row(name, len(clips), len(fired), cpu, "; ".join(fired))

    row("said", "cases", "right", "wrong")

    def score(name: str, heard: list[list[slukh.Command]], meant: list[str]) -> None:
        texts = [key(" ".join(str(c.slots.get("label", c.text)) for c in some)) for some in heard]
        right = sum(text == key(own) for text, own in zip(texts, meant, strict=True))
        row(name, len(meant), right, sum(map(bool, texts)) - right)

    commands = list(filter(is_command, phrases))
    score("a command", hear(browser, list(map(alone, commands)))[0], [c.text for c in commands])
    commands = list(filter(is_command, crowd))
    heard = hear(browser, list(map(alone, commands)))[0]
    score("a command by `crowd`", heard, [clip.text for clip in commands])
    digits = [clip for clip in corpus.clips if clip.text in DIGITS]
    score("a digit", hear(browser, list(map(alone, digits)), "grid")[0], [c.text for c in digits])
    press = next(clip for clip in corpus.clips if clip.text == "нажмите")
    own = [clip for clip in unrelated if clip.voice == press.voice][: 2 * PRESSES]
    page = in_a_browser(desktop, [clip.text for clip in own[:PRESSES]] + links[PRESSES:])
    there = [f"нажмите {clip.text}" for clip in own[PRESSES:]]
    absent = (not is_understood(text, DialogState(page), 0) for text in there)
    own = own[:PRESSES] + list(compress(own[PRESSES:], absent))
    heard = hear(page, [alone(press, clip) for clip in own])[0]
    score("a label", heard[:PRESSES], [clip.text for clip in own[:PRESSES]])
    row("a label that is not there", len(heard[PRESSES:]), "", sum(map(bool, heard[PRESSES:])))


if __name__ == "__main__":
    main()
