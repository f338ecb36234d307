"""Wyoming, with that package's own client and real recordings."""

import asyncio
import json
import signal
import socket
import sys

import numpy as np
import pytest
import soxr
from wyoming.asr import Transcribe, Transcript
from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.client import AsyncTcpClient
from wyoming.event import read_event
from wyoming.info import Describe, Info

from tests.microphone import PATIENCE_S
from tests.recordings import RATE, STRANGER, join
from tests.serving import serving


@pytest.fixture(scope="module")
def service():
    with serving() as process:
        yield process


def encode(samples, rate, width, channels):
    wide = (soxr.resample(samples, RATE, rate).repeat(channels) * 2.0**31).astype("<i4")
    narrow = wide.view(np.uint8).reshape(-1, 4)[:, 4 - width :]
    return (narrow ^ 0x80 if width == 1 else narrow).tobytes()


async def transcribe(client, samples, form=(RATE, 2, 1), midway=lambda: None):
    """As Home Assistant does it, but in chunks that cut through samples."""
    await client.write_event(Transcribe(language="ru").event())
    await client.write_event(AudioStart(*form).event())
    audio = encode(samples, *form)
    for first in range(0, len(audio), 2047):
        await client.write_event(AudioChunk(*form, audio[first : first + 2047]).event())
        if first == 2047:
            await client.write_event(Describe().event())
            await client.read_event()
            midway()
    await client.write_event(AudioStop().event())
    return Transcript.from_event(await client.read_event()).text


def with_client(port, script):
    async def main():
        async with asyncio.timeout(PATIENCE_S), AsyncTcpClient("127.0.0.1", port) as client:
            return await script(client)

    return asyncio.run(main())


def test_it_describes_itself_as_russian_speech_to_text(service):
    async def script(client):
        await client.write_event(Describe().event())
        return Info.from_event(await client.read_event())

    [program] = with_client(service.wyoming, script).asr
    assert (program.installed, program.models[0].languages) == (True, ["ru"])


@pytest.mark.parametrize("form", [(16_000, 2, 1), (8_000, 1, 1), (44_100, 3, 2), (48_000, 4, 6)])
def test_audio_in_any_form_is_transcribed(service, form):
    samples = join(0.2, "режим записи", 0.3)
    assert with_client(service.wyoming, lambda c: transcribe(c, samples, form)) == "режим записи"


def test_anything_but_a_command_alone_gives_an_empty_transcript(service):
    said = [
        [STRANGER],
        [1.0],
        ["режим записи", 0.6, STRANGER],
        ["до свидания"],
        ["директория пять"],
    ]

    async def script(client):
        return [await transcribe(client, join(0.2, *parts, 0.3)) for parts in said]

    assert with_client(service.wyoming, script) == ["", "", "", "", "директория пять"]
    assert not (service.folder / "acted").exists()


def test_a_request_is_decoded_as_a_whole(service):
    samples = join(0.2, "минус", 1.2, "пять", 0.3)
    assert with_client(service.wyoming, lambda c: transcribe(c, samples)) == "минус пять"


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("GET / HTTP/1.1", "not a Wyoming event"),
        ("x" * 100_000, "not a Wyoming event"),
        ([1], "not a Wyoming event"),
        ({"data": {}}, "not a Wyoming event"),
        ({"type": "ping", "data": 5}, "not a Wyoming event"),
        ({"type": "ping", "data": {"text": "\ud800"}}, "not valid Unicode"),
        ({"type": "audio-chunk", "payload_length": 10**12}, "over the limit"),
        ({"type": "audio-start"}, "width must be"),
        ({"type": "audio-start", "data": {"rate": 5, "width": 2, "channels": 1}}, "sample rate"),
        ({"type": "transcribe", "data": {"language": "en"}}, "only Russian"),
    ],
    ids=range(10),
)
def test_a_bad_client_gets_an_error_and_a_close(service, header, message):
    line = header if isinstance(header, str) else json.dumps(header)
    with socket.create_connection(("127.0.0.1", service.wyoming), PATIENCE_S) as link:
        link.sendall(line.encode() + b"\n")
        with link.makefile("rb") as replies:
            error = read_event(replies)
            assert (error.type, message in error.data["text"]) == ("error", True)
            assert replies.read() == b""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM")
def test_sigterm_lets_the_request_in_progress_finish():
    with serving() as process:

        def terminate():
            process.send_signal(signal.SIGTERM)
            process.notices.until("stopping")

        samples = join(0.2, "режим записи", 0.3)
        text = with_client(process.wyoming, lambda c: transcribe(c, samples, midway=terminate))
        assert (text, process.wait(PATIENCE_S)) == ("режим записи", 0)
