"""A day of audio and of chains, hours of talk and music, a stalled consumer, a lost microphone."""

import argparse
import json
import random
import tempfile
import time
from collections import Counter
from pathlib import Path

import numpy as np
import soundfile

import slukh
from benchmarks.corpus import row
from benchmarks.processes import memory_mb
from slukh.audio.files import read_whole
from slukh.units import Samples
from tests.microphone import listening, sound_server
from tests.recordings import COMMANDS, FILES, RATE, hiss, join, spoken, verdicts
from training.debian import package

CHUNK = RATE // 2
MINUTES_A_DAY = 24 * 60
STALL_S = 10
CHAINED = [*COMMANDS, "пауза", "запись", "здравствуйте", "не беспокоить", "пароль", "завтра"]
DICTATION = {"commands": {"note": "{words}"}, "slots": {"words": {"text": True}}}
SKIPPED, BREATH_S = "сегодня", 0.15


def feed(recognizer: slukh.Recognizer, samples: Samples) -> list[slukh.Event]:
    """The events of the audio, fed in chunks of half a second."""
    chunks = range(0, len(samples), CHUNK)
    return [event for first in chunks for event in recognizer.feed(samples[first : first + CHUNK])]


def a_day() -> None:
    """Print the accuracy, clock drift, memory and speed over 24 hours of audio.

    It is the same minute again and again, so that every event's time is known.
    """
    minute = join(*(part for text in COMMANDS[:2] for part in (20.0, text)), 20.0)[: 60 * RATE]
    recognizer, memory, began = slukh.Recognizer(COMMANDS), [], time.process_time()
    first, fired, drift = feed(recognizer, minute), 0, 0.0
    for number in range(1, MINUTES_A_DAY):
        events = feed(recognizer, minute)
        fired += verdicts(events) == COMMANDS[:2]
        if number == 1:
            first = events
        for event, model in zip(events, first, strict=True):
            drift = max(drift, abs(event.decided - model.decided - 60 * (number - 1)))
        memory.append(memory_mb())
    speed = 60 * MINUTES_A_DAY / (time.process_time() - began)
    row(
        "24 hours",
        f"{fired} of {MINUTES_A_DAY - 1} minutes right; times off by {1000 * drift:.1f} ms; "
        f"{memory[60]:.1f} MB after an hour, {memory[-1]:.1f} at the end; {speed:.0f}× real time",
    )


def a_day_of_chains(folder: Path) -> None:
    """Print the accuracy, CPU time and memory over 24 hours with a chain every minute.

    A chain is three commands in one breath, drawn anew, and one in five has a skip word.
    """
    written = {"chain": 3, "skip_words": [SKIPPED], "commands": {text: text for text in CHAINED}}
    (folder / "chains.yaml").write_text(json.dumps(written, ensure_ascii=False), encoding="utf-8")
    recognizer, rng = slukh.Recognizer(folder / "chains.yaml"), random.Random(0)
    room, right, wrong, costs, memory = hiss(60), [], 0, [], []
    for _ in range(MINUTES_A_DAY):
        meant = rng.choices(CHAINED, k=3)
        said = [*meant[:1], *[SKIPPED] * (rng.random() < 0.2), *meant[1:]]
        speech = join(1.0, *(part for text in said for part in (text, BREATH_S)), 1.5)
        began = time.process_time()
        events = feed(recognizer, speech)
        costs.append(1000 * (time.process_time() - began) / len(meant))
        events += feed(recognizer, room[len(speech) :])
        fired = [event.text for event in events if isinstance(event, slukh.Command)]
        right.append(fired == meant)
        wrong += fired not in ([], meant)
        memory.append(memory_mb())
    hours = {"first": 0, "second": 1, "twelfth": 11, "last": 23}
    row(
        "24 hours of chains",
        f"{sum(right)} of {MINUTES_A_DAY} right, {wrong} fired otherwise; "
        + "; ".join(
            f"the {name} hour: {sum(right[span])} right, {np.mean(costs[span]):.1f} ms a command, "
            f"{memory[span][-1]:.1f} MB"
            for name, hour in hours.items()
            for span in [slice(60 * hour, 60 * (hour + 1))]
        ),
    )


def an_hour(name: str, samples: Samples, vocabulary: object = "desktop") -> None:
    """Print the CPU share, memory and events over an hour of the audio, played in a loop.

    A backlog can grow only if a minute takes more than a minute.
    """
    recognizer, costs, events, memory = slukh.Recognizer(vocabulary), [], [], []
    for minute in range(60):
        audio = np.take(samples, np.arange(60 * RATE) + minute * 60 * RATE, mode="wrap")
        began = time.process_time()
        events += feed(recognizer, audio)
        costs.append((time.process_time() - began) / 60)
        memory.append(memory_mb())
    row(
        f"an hour of {name}",
        f"CPU {np.mean(costs[:10]):.1%} in the first 10 minutes, {np.mean(costs[-10:]):.1%} in the "
        f"last, {max(costs):.1%} in the worst one; {memory[10]:.0f} then {memory[-1]:.0f} MB; "
        f"events: {dict(Counter(getattr(e, 'reason', None) or e.command for e in events))}",
    )


def talk_and_music() -> None:
    """Print how the desktop's vocabulary fares over an hour of each."""
    an_hour("unbroken talk", join(*(part for text in FILES for part in (text, 0.05))))
    tunes = sorted(package("asterisk-moh-opsound-wav").rglob("*.wav"))
    an_hour("music", np.concatenate([read_whole(str(path), 600) for path in tunes]))


def stalled_consumer(folder: Path) -> None:
    """Print how many commands are lost, and how many reported so, when the consumer stalls."""
    samples = join(*(part for text in COMMANDS for part in (2.5, text)), 1.0)
    soundfile.write(folder / "a.wav", samples, RATE)
    whole, events = slukh.Recognizer(COMMANDS).feed(samples), []
    for event in slukh.listen(COMMANDS, recording=folder / "a.wav"):
        events.append(event)
        time.sleep(STALL_S * (len(events) == 1))
    losses = [e for e in events if getattr(e, "reason", "") == "audio_lost"]
    unheard = [e for e in whole if e.text not in verdicts(events)]
    reported = sum(
        any(loss.start < e.end and e.start < loss.end for loss in losses) for e in unheard
    )
    row(
        f"a consumer stalled for {STALL_S} s",
        f"{len(unheard)} of {len(whole)} commands lost, {reported} of them under an audio_lost "
        f"event; the last is off by {1000 * abs(events[-1].start - whole[-1].start):.0f} ms",
    )


def lost_microphone(folder: Path) -> None:
    """Stop and restart a sound server under `slukh listen`, and print how it recovers."""
    (folder / "v.txt").write_text("\n".join(COMMANDS), encoding="utf-8")
    with sound_server() as server, listening(server, folder / "v.txt") as process:
        server.stop()
        removed = time.monotonic()
        process.notices.until("sends no audio")
        noticed_s = time.monotonic() - removed
        time.sleep(2)
        server.start()
        process.notices.until("is back")
        away_s = time.monotonic() - removed
        server.say(COMMANDS[0])
        loss, *_, last = map(json.loads, process.events.until(COMMANDS[0]))
    row(
        "the microphone removed and restored",
        f"noticed in {noticed_s:.1f} s; {loss['reason']} spans {loss['end'] - loss['start']:.1f} s "
        f"of the {away_s:.1f}; then «{last['text']}» fires",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--chains", action="store_true", help="only the day of chains")
    parser.add_argument(
        "--transcriber", action="store_true", help="only the hours; needs the large model"
    )
    arguments = parser.parse_args()
    if arguments.transcriber:
        sentences = [text for text in FILES if len(text.split()) > 2]
        an_hour("dictation", spoken(*sentences), DICTATION)
        talk_and_music()
        return
    with tempfile.TemporaryDirectory() as folder:
        a_day_of_chains(Path(folder))
    if arguments.chains:
        return
    a_day()
    talk_and_music()
    with tempfile.TemporaryDirectory() as folder:
        stalled_consumer(Path(folder))
        lost_microphone(Path(folder))


if __name__ == "__main__":
    main()
