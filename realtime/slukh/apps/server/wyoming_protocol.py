"""Speech-to-text over Wyoming, which is what Home Assistant speaks."""

import asyncio
import json
import logging
import re
from contextlib import suppress
from functools import partial
from typing import cast

import numpy as np
from wyoming.asr import Transcribe, Transcript
from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.error import Error
from wyoming.event import Event, Eventable, async_read_event, async_write_event
from wyoming.info import AsrModel, AsrProgram, Attribution, Describe, Info
from wyoming.ping import Ping, Pong

import slukh
from slukh.apps.server.service import LARGEST_MESSAGE, SLICE_BYTES, Seats, Service
from slukh.audio.channels import Downmix
from slukh.recognition.request import SpokenRequest
from slukh.runtime.messages import in_english, tr

LANGUAGE = "ru"
MOST_CHANNELS = 64
LONGEST_AUDIO_S = 120
_SURROGATE = re.compile("[\ud800-\udfff]")
_LINGER_S = 2
_MOST_REFUSED = 50

log = logging.getLogger(__name__)


async def start(service: Service, host: str, port: int) -> asyncio.Server:
    """Start the Wyoming server on a TCP port, and return it."""
    refused = Seats(_MOST_REFUSED)

    async def attend(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        is_full = service.wyoming.is_full
        # A refused client is told why, unless so many are that they would use up the sockets.
        if refused.is_full and is_full:
            writer.transport.abort()
            return
        with (refused if is_full else service.wyoming).take(), suppress(OSError):
            try:
                full = Error("the server is at its limit of connections", "busy")
                error = full if is_full else await _Conversation(service, reader, writer).run()
                async with asyncio.timeout(_LINGER_S):
                    if error:
                        await async_write_event(error.event(), writer)
                    # Closing on unread input resets the connection, and the last words are lost.
                    writer.write_eof()
                    while await reader.read(SLICE_BYTES):
                        pass
            finally:
                writer.transport.abort()

    return await asyncio.start_server(attend, host, port, reuse_port=service.limits.processes > 1)


class _Bounded:
    """A stream reader that limits the size of a read, and notes the true end of the stream.

    The library reads as much as a header claims, and takes a bad header for the end.
    """

    def __init__(self, reader: asyncio.StreamReader) -> None:
        self._reader = reader
        self.has_ended = False

    async def readline(self) -> bytes:
        line = await self._reader.readline()
        self.has_ended = not line
        return line

    async def readexactly(self, size: int) -> bytes:
        if size > LARGEST_MESSAGE:
            raise OverflowError
        return await self._reader.readexactly(size)


class _Request:
    """The audio from one `audio-start` to its `audio-stop`."""

    def __init__(self, form: tuple[int, int, int], service: Service) -> None:
        self.form = rate, width, channels = form
        if not all(type(n) is int for n in form) or not (
            0 < width <= 4 and 0 < channels <= MOST_CHANNELS
        ):
            raise slukh.InputError(
                tr("width must be 1 to 4 bytes, and channels 1 to {most}.", most=MOST_CHANNELS)
            )
        self._request = SpokenRequest(service.vocabulary, service.settings, rate)
        self._downmix = Downmix(channels)
        self._held = b""

    def feed(self, audio: bytes) -> None:
        """Recognize a chunk of interleaved PCM.

        Samples are little-endian and signed, but for 8-bit ones, as in WAV.
        """
        (_, width, channels), data = self.form, self._held + audio
        whole = len(data) - len(data) % (width * channels)
        self._held = data[whole:]
        wide = np.zeros((whole // width, 4), np.uint8)
        wide[:, 4 - width :] = np.frombuffer(data, np.uint8, whole).reshape(-1, width)
        wide[:, 3] ^= 0x80 * (width == 1)
        frames = wide.view("<i4").reshape(-1, channels).astype(np.float32)
        self._request.feed(self._downmix.mix(frames))
        if self._request.seconds > LONGEST_AUDIO_S:
            raise slukh.InputError(
                tr("the audio is over the limit of {most} s.", most=LONGEST_AUDIO_S)
            )

    def finish(self) -> Transcript:
        texts = [command.text for command in self._request.finish()]
        return Transcript(" ".join(texts), language=LANGUAGE)


class _Conversation:
    """One client's connection, with at most one request in progress."""

    def __init__(
        self, service: Service, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        self._service = service
        self._reader = _Bounded(reader)
        self._writer = writer
        self._request: _Request | None = None

    async def run(self) -> Error | None:
        """Answer events until the end, and return the error to close with, if any."""
        try:
            with in_english():
                receive = partial(self._service.receive, self._read)
                while event := await receive(speaking=bool(self._request)):
                    await self._answer(event)
        except slukh.InputError as error:
            return Error(str(error), "bad-request")
        except TimeoutError:
            if not self._service.is_stopping:
                return Error(f"idle for {self._service.limits.idle_s:g} s", "idle")
            if self._request:
                await self._finish()
        except (OSError, asyncio.IncompleteReadError):
            pass
        except Exception as error:
            log.error(tr("a connection failed: %r"), error)
            return Error("the server failed", "internal")
        return None

    async def _read(self) -> Event | None:
        try:
            event = await async_read_event(cast("asyncio.StreamReader", self._reader))
        except OverflowError:
            raise slukh.InputError(
                tr("the event is over the limit of {most} bytes.", most=LARGEST_MESSAGE)
            ) from None
        except (AttributeError, KeyError, TypeError, RecursionError):
            event = None
        if not self._reader.has_ended and not (event and isinstance(event.data or {}, dict)):
            raise slukh.InputError(tr("this is not a Wyoming event."))
        if event and _SURROGATE.search(json.dumps([event.type, event.data], ensure_ascii=False)):
            raise slukh.InputError(tr("the event has a text that is not valid Unicode."))
        return event

    async def _answer(self, event: Event) -> None:
        """Handle one event. One of an unknown type is passed over, as the protocol asks."""
        data = event.data or {}
        if Describe.is_type(event.type):
            await self._send(_info())
        elif Ping.is_type(event.type):
            await self._send(Pong(data.get("text")))
        elif Transcribe.is_type(event.type):
            if str(data.get("language") or LANGUAGE).lower()[:3].rstrip("-_") != LANGUAGE:
                raise slukh.InputError(tr("Slukh knows only Russian. Set the language to ru."))
        elif AudioStop.is_type(event.type):
            await self._finish()
        elif AudioStart.is_type(event.type) or AudioChunk.is_type(event.type):
            form = cast("tuple[int, int, int]", tuple(map(data.get, ("rate", "width", "channels"))))
            if self._request is None or AudioStart.is_type(event.type):
                self._request = await self._service.work(partial(_Request, form, self._service))
            if form != self._request.form:
                raise slukh.InputError(tr("the audio's format changed before audio-stop."))
            audio = event.payload or b""
            for first in range(0, len(audio), SLICE_BYTES):
                await self._service.work(
                    partial(self._request.feed, audio[first : first + SLICE_BYTES])
                )

    async def _finish(self) -> None:
        request, self._request = self._request, None
        silence = Transcript("", language=LANGUAGE)
        await self._send(await self._service.work(request.finish) if request else silence)

    async def _send(self, reply: Eventable) -> None:
        async with asyncio.timeout(self._service.limits.idle_s):
            await async_write_event(reply.event(), self._writer)


def _info() -> Info:
    about = ("slukh", Attribution("Slukh", ""), True, "Russian voice commands", slukh.__version__)
    return Info(asr=[AsrProgram(*about, models=[AsrModel(*about, languages=[LANGUAGE])])])
