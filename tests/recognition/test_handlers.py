"""Handlers and asyncio, on a recording played in real time."""

import asyncio
import subprocess
import sys
import threading
from pathlib import Path

import pytest
import soundfile

import slukh
from tests.recordings import RATE, join, verdicts

PHRASES = ["спасибо", "пауза"]


@pytest.fixture
def recording(tmp_path):
    soundfile.write(tmp_path / "a.wav", join(0.3, "спасибо", 0.7, "восемь", 0.7, "пауза"), RATE)
    return tmp_path / "a.wav"


def test_handlers_run_in_order_on_the_callers_thread_and_survive_an_error(recording, caplog):
    app, seen = slukh.App(PHRASES, recording=recording), []
    app.on("спасибо")(lambda _: 1 / 0)
    app.on(*PHRASES)(lambda event: seen.append((event.text, threading.current_thread())))
    app.on_rejection(lambda event: seen.append(event.reason))
    app.run()
    here = threading.current_thread()
    assert seen == [("спасибо", here), "not_in_vocabulary", ("пауза", here)]
    assert "ZeroDivisionError" in caplog.text


def test_a_handler_can_stop_the_app(recording):
    app, seen = slukh.App(PHRASES, recording=recording), []
    app.on(*PHRASES)(lambda event: (seen.append(event.text), app.stop()))
    app.run()
    assert seen == ["спасибо"]


def test_a_misspelt_command_is_refused_at_once():
    with pytest.raises(slukh.InputError, match="Did you mean save"):
        slukh.App("desktop").on("sav")


def test_asyncio_gets_the_events_while_its_loop_keeps_turning(recording):
    async def collect():
        return [event async for event in slukh.listen(PHRASES, recording=recording)]

    async def main():
        task, turns = asyncio.create_task(collect()), 0
        while not task.done():
            await asyncio.sleep(0.01)
            turns += 1
        return task.result(), turns

    events, turns = asyncio.run(main())
    assert verdicts(events) == ["спасибо", "not_in_vocabulary", "пауза"]
    assert turns > 20


def test_cancelling_the_task_stops_the_listening(recording):
    blocks = []

    async def main():
        listener = slukh.listen(PHRASES, recording=recording, on_audio=blocks.append)
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(anext(aiter(listener)), 0.1)
        return listener

    assert list(asyncio.run(main())) == []
    assert sum(map(len, blocks)) < 2 * RATE


def test_asyncio_example_runs(recording):
    example = Path(__file__).parents[2] / "examples/with_asyncio.py"
    run = subprocess.run([sys.executable, example, recording], capture_output=True, check=True)
    assert (run.stdout.strip(), run.stderr) == (b"digit {'digit': 8}", b"")
