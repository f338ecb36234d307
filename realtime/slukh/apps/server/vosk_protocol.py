"""The WebSocket protocol of vosk-server."""

import asyncio
import json
import logging
from contextlib import suppress
from functools import partial
from http import HTTPStatus
from typing import Any

from websockets import CloseCode, ConnectionClosed
from websockets.asyncio.server import Server, ServerConnection, serve
from websockets.http11 import Request, Response

from slukh import Command, Event, InputError, Recognizer
from slukh.apps.server.access import Access
from slukh.apps.server.service import LARGEST_MESSAGE, SLICE_BYTES, Service
from slukh.audio.intake import check_rate
from slukh.graph.network import COMMAND
from slukh.runtime.messages import bad_input, in_english, tr
from slukh.vosk.grammar import compile_grammar
from slukh.vosk.results import Json, Stream, dumps

# A close frame holds 123 bytes of reason.
_LONGEST_REASON = 120
_CLOSE_S = 2
_KEYS = ("sample_rate", "phrase_list", "words", "max_alternatives", "whole_phrases")

# The library logs a traceback for every port scan and dropped connection.
_QUIET = logging.Logger("websockets", logging.CRITICAL)
log = logging.getLogger(__name__)


async def start(service: Service, access: Access, host: str, port: int, rate: int) -> Server:
    """Start the WebSocket server, and return it.

    `rate`, in Hz, is assumed for a client that states none.
    """

    def screen(socket: ServerConnection, request: Request) -> Response | None:
        if service.vosk.is_full or service.is_stopping:
            why = "stopping" if service.is_stopping else "at its limit of connections"
            return socket.respond(HTTPStatus.SERVICE_UNAVAILABLE, f"The server is {why}.\n")
        if request.path == "/health":
            return socket.respond(HTTPStatus.OK, "ok\n")
        objection = access.objection(request, socket.local_address[1])
        return objection and socket.respond(objection[0], f"{objection[1]}\n")

    async def attend(socket: ServerConnection) -> None:
        if service.vosk.is_full:
            await socket.close(CloseCode.TRY_AGAIN_LATER, "the server is at its limit")
            return
        with service.vosk.take(), suppress(ConnectionClosed):
            code, reason = await _Conversation(service, socket, rate).run()
            brief = reason.encode(errors="replace")[:_LONGEST_REASON].decode(errors="ignore")
            with suppress(TimeoutError):
                async with asyncio.timeout(2 * _CLOSE_S):
                    await socket.close(code, brief)
            socket.transport.abort()

    return await serve(
        attend,
        host,
        port,
        reuse_port=service.limits.processes > 1,
        process_request=screen,
        compression=None,
        max_size=LARGEST_MESSAGE,
        max_queue=2,
        # A client that sends faster than real time has its pongs stuck behind its audio.
        ping_interval=None,
        close_timeout=_CLOSE_S,
        server_header=None,
        logger=_QUIET,
    )


class _Conversation:
    """One client's connection: its configuration, and its stream of audio."""

    def __init__(self, service: Service, socket: ServerConnection, rate: int) -> None:
        self._service = service
        self._socket = socket
        self._config: Json = {"sample_rate": rate, "words": True, "max_alternatives": 0}
        self._stream: Stream | None = None
        self._has_audio = False

    async def run(self) -> tuple[CloseCode, str]:
        """Answer messages until the end, and return the code and the reason to close with."""
        try:
            with in_english():
                while await self._answer(await self._receive()):
                    pass
        except InputError as error:
            return CloseCode.POLICY_VIOLATION, str(error)
        except TimeoutError:
            if not self._service.is_stopping:
                return CloseCode.POLICY_VIOLATION, f"idle for {self._service.limits.idle_s:g} s"
            return CloseCode.GOING_AWAY, "the server is stopping"
        except ConnectionClosed:
            raise
        except Exception as error:
            log.error(tr("a connection failed: %r"), error)
            return CloseCode.INTERNAL_ERROR, "the server failed"
        return CloseCode.NORMAL_CLOSURE, ""

    async def _receive(self) -> str | bytes:
        stream = self._stream if self._has_audio else None
        speaking = stream is not None and stream.recognizer.status.state != "silence"
        try:
            return await self._service.receive(self._socket.recv, speaking=speaking)
        except TimeoutError:
            if speaking and self._service.is_stopping:
                await self._send_result(final=True)
            raise

    async def _answer(self, message: str | bytes) -> bool:
        """Handle one message of audio or JSON, and return whether to go on."""
        if isinstance(message, bytes):
            stream, ended = await self._opened(), False
            self._has_audio = True
            for first in range(0, len(message), SLICE_BYTES):
                piece = message[first : first + SLICE_BYTES]
                ended = await self._service.work(partial(stream.accept, piece))
            await (self._send_result(final=False) if ended else self._send(stream.partial()))
            return True
        request = _parse(message)
        if "config" in request:
            await self._service.work(partial(self._configure, request["config"]))
            return True
        await self._send_result(final=True)
        self._has_audio = False
        return "eof" not in request

    async def _opened(self) -> Stream:
        return self._stream or await self._service.work(partial(self._configure, {}))

    def _configure(self, given: object) -> Stream:
        """Apply a client's `config`, and return its stream, which is made if need be.

        Keys outside `_KEYS` are passed over, as in vosk-server. So is `model`: no path is ever
        opened.
        """
        if not isinstance(given, dict):
            raise bad_input("config must be an object.")
        config = self._config = self._config | {key: given[key] for key in _KEYS if key in given}
        rate, phrases = check_rate(_number(config, "sample_rate")), config.get("phrase_list") or []
        if not isinstance(phrases, list) or not all(isinstance(text, str) for text in phrases):
            raise bad_input("phrase_list must be a list of strings.")
        vocabulary, unknown = self._service.vocabulary, ""
        if phrases:
            whole = bool(config.get("whole_phrases"))
            vocabulary, unknown = compile_grammar(tuple(phrases), whole_phrases=whole)
        stream = self._stream
        if stream is None or stream.recognizer.sample_rate != rate:
            if self._has_audio:
                raise bad_input("send reset before changing sample_rate.")
            recognizer = Recognizer(vocabulary, sample_rate=rate, settings=self._service.settings)
            stream = self._stream = Stream(recognizer, unknown)
        stream.recognizer.vocabulary, stream.unknown = vocabulary, unknown
        stream.words = bool(config["words"])
        stream.set_alternatives(int(_number(config, "max_alternatives")))
        return stream

    async def _send_result(self, *, final: bool) -> None:
        stream = await self._opened()
        taken = await self._service.work(partial(stream.take, final=final))
        events = [_describe(event) for event, _ in taken]
        latest = max(reversed(events), key=lambda event: "command" in event, default={})
        await self._send(stream.result(taken) | latest | ({"events": events} if events[1:] else {}))

    async def _send(self, reply: Json) -> None:
        async with asyncio.timeout(self._service.limits.idle_s):
            await self._socket.send(dumps(reply))


def _parse(message: str) -> Json:
    try:
        request = json.loads(message)
    except (ValueError, RecursionError):
        request = None
    if not isinstance(request, dict) or request.keys().isdisjoint({"config", "eof", "reset"}):
        raise bad_input("a text message must be JSON with config, eof or reset.")
    return request


def _number(config: dict[str, Any], key: str) -> float:
    with suppress(TypeError, ValueError, OverflowError):
        if abs(value := float(config[key])) < 1e9:
            return value
    raise bad_input("{key} must be a number.", key=key)


def _describe(event: Event) -> Json:
    """The fields that Slukh adds to a Vosk result: command and slots or reason, and confidence."""
    confidence = {"confidence": round(event.confidence, 4)}
    if not isinstance(event, Command):
        return {"reason": event.reason} | confidence
    if event.command == COMMAND and COMMAND in event.slots:
        return {"command": event.text, "slots": {}} | confidence
    return {"command": event.command, "slots": event.slots} | confidence
