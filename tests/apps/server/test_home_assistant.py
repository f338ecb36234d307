"""`slukh serve --home-assistant` and `--zeroconf`, against stand-ins on loopback."""

import asyncio
import os
import re
import subprocess
import sys
from contextlib import contextmanager
from itertools import repeat
from types import SimpleNamespace

import pytest

from slukh.apps.server import discovery, home_api
from slukh.apps.server.home_api import AwayError, session, websocket_url
from slukh.apps.server.home_following import Follower
from tests.apps.server.home_assistant import TOKEN, home_assistant
from tests.apps.server.test_wyoming import transcribe, with_client
from tests.microphone import Lines
from tests.programs import SLUKH, slukh
from tests.recordings import join, typed

CUSTOM = "language: ru\nintents: {Mode: {data: [{sentences: ['режим {name}']}]}}"
TURN_ON = [("HassTurnOn", {"name": "Запись"})]


@contextmanager
def serving(*flags):
    command = [*SLUKH, "serve", "--wyoming-port", "0", *map(os.fspath, flags)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8") as process:
        notices = Lines(process.stderr)
        try:
            first = notices.until("Wyoming is at")
            yield int(first[-1].split(":")[-1]), notices, "".join(first)
        finally:
            process.kill()
            notices.reader.join()


def heard(port, text):
    return with_client(port, lambda client: transcribe(client, join(0.3, text, 0.5)))


def test_the_server_follows_the_home_and_keeps_it_when_home_assistant_is_away(write):
    with home_assistant() as home:
        token = write("token", f"\ufeffBearer {TOKEN}\r\n")
        flags = "--home-assistant", home.url, "--home-assistant-token-file", token
        flags += "--vocab", write("modes.yaml", CUSTOM)
        with serving(*flags) as (port, notices, _):
            assert heard(port, "режим записи") == "режим Запись"
            assert heard(port, "режим воспроизведения") == ""
            home.rename("Воспроизведение")
            notices.until("Home Assistant has 1 exposed")
            assert heard(port, "режим воспроизведения") == "режим Воспроизведение"
            home.hang_up()
            assert "The last good vocabulary stays" in notices.until("closed the connection")[-1]
            notices.until("Home Assistant has 1 exposed")
    with serving(*flags) as (port, _, first):
        # Windows has its own words for that, in the user's language.
        cause = ".+" if sys.platform == "win32" else "Connection refused"
        assert re.search(f"cannot be reached: {cause}. The last good vocabulary stays", first)
        assert TOKEN not in first
        assert heard(port, "режим воспроизведения") == "режим Воспроизведение"


def test_a_refused_token_is_not_tried_again_but_a_new_one_is(caplog):
    with home_assistant() as home:
        token = SimpleNamespace(text="stale")
        follower = Follower(websocket_url(home.url), lambda: token.text, None)
        assert "refused the token" in caplog.text
        assert typed(follower.vocabulary, "выключи запись") == ["not_in_vocabulary"]
        follower.visit()
        token.text = TOKEN
        follower.visit()
    assert home.logins == ["stale", TOKEN]
    assert typed(follower.vocabulary, "включи запись", "выключи пароль") == [
        *TURN_ON,
        "not_in_vocabulary",
    ]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ({"is_admin": False}, "token of an administrator"),
        ({"reply": "<html>"}, "in a way that is not known"),
        ({"reply": "[]"}, "in a way that is not known"),
        ({"aliases": 5}, "in a way that is not known"),
    ],
)
def test_a_fault_of_home_assistant_is_named(fault, cause):
    with home_assistant() as home:
        vars(home).update(fault)
        with pytest.raises(AwayError, match=cause), session(websocket_url(home.url), TOKEN) as own:
            own.home()


@pytest.mark.parametrize("reply", ["x" * 2**21, repeat("x" * 2**16)], ids=["whole", "endless"])
def test_too_large_a_reply_is_refused(monkeypatch, reply):
    monkeypatch.setattr(home_api, "LARGEST_REPLY", 2**20)
    with home_assistant() as home:
        home.reply = reply
        with pytest.raises(AwayError, match="a reply over the limit of 1 MB"):
            session(websocket_url(home.url), TOKEN).__enter__()


def test_the_token_goes_to_no_proxy_and_follows_no_redirect(monkeypatch):
    with home_assistant() as other:

        def redirect(connection, _):
            response = connection.respond(302, "")
            response.headers["Location"] = websocket_url(other.url)
            return response

        monkeypatch.setenv("ws_proxy", other.url)
        monkeypatch.setenv("no_proxy", "")
        with home_assistant(process_request=redirect) as home, pytest.raises(AwayError):
            session(websocket_url(home.url), TOKEN).__enter__()
        with home_assistant() as home, session(websocket_url(home.url), TOKEN) as own:
            assert own.home().areas[0].name == "Спальня"
    assert other.logins == []


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ([], "give --vocab, or --home-assistant"),
        (["--home-assistant", "127.0.0.1:8123"], "write its address"),
        (["--home-assistant", "http://me:secret@127.0.0.1"], "not in the address"),
        (["--home-assistant", "http://127.0.0.1:8123"], "SLUKH_HOME_ASSISTANT_TOKEN"),
        (["--vocab", "digits", "--zeroconf", "--vosk-port", "0"], "Give --wyoming-port"),
    ],
)
def test_bad_usage_is_refused_before_anything_is_contacted(flags, cause):
    run = slukh("serve", *flags, SLUKH_HOME_ASSISTANT_TOKEN="")
    assert run.returncode == 2
    assert cause in run.err
    assert "secret" not in run.err


def test_zeroconf_announces_the_port_only_where_it_listens_and_withdraws_it(monkeypatch):
    calls = []

    class StandIn:
        def __init__(self, interfaces):
            calls.append(interfaces)

        async def async_register_service(self, info, **_):
            calls.append((info.type, info.parsed_addresses(), info.port))

        async def async_close(self):
            calls.append("closed")

    async def serve():
        async with discovery.announced([("::1", 1), ("127.0.0.1", 10300)]):
            calls.append("serving")

    monkeypatch.setattr(discovery, "AsyncZeroconf", StandIn)
    asyncio.run(serve())
    announcement = "_wyoming._tcp.local.", ["127.0.0.1"], 10300
    assert calls == [["127.0.0.1"], announcement, "serving", "closed"]
