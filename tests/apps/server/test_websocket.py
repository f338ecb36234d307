"""The vosk-server protocol, with the real `websockets` client and real recordings."""

import json
import signal
import socket
import sys
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, nullcontext

import pytest
import soxr
from websockets import ConnectionClosed, InvalidStatus
from websockets.sync import client

from tests.microphone import PATIENCE_S
from tests.programs import slukh
from tests.recordings import RATE, STRANGER, join, pcm, spoken
from tests.serving import serving

EOF, RESET = '{"eof" : 1}', '{"reset" : 1}'


@pytest.fixture(scope="module")
def service():
    with serving("--allow-origin", "https://app.example") as process:
        yield process


def connect(url, **options):
    return client.connect(url, proxy=None, **options)


def config(**values):
    return json.dumps({"config": values})


def stream(link, samples):
    """Every chunk gets one reply; return those that are results."""
    data, replies = pcm(samples), []
    for first in range(0, len(data), 6400):
        link.send(data[first : first + 6400])
        replies.append(json.loads(link.recv(PATIENCE_S)))
    return [reply for reply in replies if "partial" not in reply]


def closing_of(link):
    with pytest.raises(ConnectionClosed) as closed:
        link.recv(PATIENCE_S)
    return closed.value.rcvd.code, closed.value.rcvd.reason


def transcribe(url, samples, **values):
    with connect(url) as link:
        link.send(config(**{"sample_rate": RATE} | values))
        results = stream(link, samples)
        link.send(EOF)
        results.append(json.loads(link.recv(PATIENCE_S)))
        assert closing_of(link)[0] == 1000
    return results


def test_results_carry_the_command_its_slots_and_the_reason_and_nothing_is_run(service):
    samples = join(0.5, STRANGER, 1.0, "до свидания", 6.0, "директория пять")
    rejected, asking, lapse, folder = transcribe(service.url, samples, model="/no/such/model")
    assert (rejected["text"], rejected["reason"]) == ("", "not_in_vocabulary")
    assert (asking["text"], asking["command"]) == ("", "confirm_ask")
    assert (lapse["text"], lapse["reason"]) == ("", "not_confirmed")
    assert (folder["text"], folder["command"], folder["slots"]) == (
        "директория пять",
        "folder",
        {"n": 5},
    )
    assert [word["word"] for word in folder["result"]] == ["директория", "пять"]
    assert not (service.folder / "acted").exists()


def test_a_client_with_no_config_is_heard_at_8_khz_and_may_reset(service):
    with connect(service.url) as link:
        for _ in range(2):
            assert stream(link, soxr.resample(join(0.5, "режим записи"), RATE, 8000)) == []
            link.send(RESET)
            assert json.loads(link.recv(PATIENCE_S))["command"] == "record"


def test_clients_at_once_keep_their_own_grammars(service):
    samples = join(0.5, "восемь", 0.05, "три", 1.0, "режим записи", 1.0)
    grammars = [["три восемь", "[unk]"], ["записи режим"], []] * 3

    def hear(phrases):
        results = transcribe(service.url, samples, phrase_list=phrases, words=0)
        return [result["text"] for result in results]

    with ThreadPoolExecutor(len(grammars)) as pool:
        heard = list(pool.map(hear, grammars))
    assert heard == [["восемь три", "[unk]", ""], *[["", "режим записи", ""]] * 2] * 3


def test_one_long_chunk_loses_no_utterance(service):
    with connect(service.url) as link:
        link.send(config(sample_rate="16000", max_alternatives=2))
        link.send(pcm(spoken("режим записи", "директория пять", STRANGER)))
        reply = json.loads(link.recv(PATIENCE_S))
    assert reply["alternatives"][0]["text"] == "режим записи директория пять"
    assert [event.get("command") for event in reply["events"]] == ["record", "folder", None]


@pytest.mark.parametrize(
    ("message", "code", "reason"),
    [
        ("hello", 1008, "must be JSON"),
        ("[" * 100_000, 1008, "must be JSON"),
        ('{"config": 5}', 1008, "must be an object"),
        (config(sample_rate=1), 1008, "sample rate must be"),
        (config(sample_rate=float("nan")), 1008, "must be a number"),
        (config(max_alternatives=-1), 1008, "alternatives"),
        (config(phrase_list="да"), 1008, "list of strings"),
        (config(phrase_list=["да"] * 6000), 1008, "over the limit"),
        (config(phrase_list=["\ud800" + "я" * 50]), 1008, "ud800"),
        (bytes(2**20 + 1), 1009, "limit"),
    ],
    ids=range(10),
)
def test_a_bad_client_gets_a_clear_close_and_disturbs_no_other(service, message, code, reason):
    data = spoken("режим записи")
    with connect(service.url) as good, connect(service.url) as bad:
        good.send(config(sample_rate=RATE))
        stream(good, data[:24_000])
        bad.send(message)
        closed = closing_of(bad)
        assert (closed[0], reason in closed[1]) == (code, True)
        assert stream(good, data[24_000:])[0]["command"] == "record"


def test_browsers_are_refused_unless_their_origin_is_allowed(service):
    with (
        pytest.raises(InvalidStatus, match="403"),
        connect(service.url, origin="https://x.example"),
    ):
        pass
    with connect(service.url, origin="https://app.example") as link:
        link.send(EOF)
        assert json.loads(link.recv(PATIENCE_S)) == {"text": ""}


def test_token_limit_idle_time_and_health():
    with serving("--max-connections", "1", "--idle", "2", SLUKH_TOKEN="s3cret") as process:
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(process.url.replace("ws", "http") + "/health") as response:
            assert response.read() == b"ok\n"
        with pytest.raises(InvalidStatus, match="401"), connect(f"{process.url}/?token=wrong"):
            pass
        bearer = {"Authorization": "Bearer s3cret"}
        with connect(process.url, additional_headers=bearer) as link:
            with pytest.raises(InvalidStatus, match="503"), connect(f"{process.url}/?token=s3cret"):
                pass
            assert closing_of(link) == (1008, "idle for 2 s")


def test_the_token_lets_in_any_origin_and_idle_wyoming_clients_take_no_seat_of_it():
    with serving("--max-connections", "1", SLUKH_TOKEN="s3cret") as process, ExitStack() as stack:
        address, dialled = ("127.0.0.1", process.wyoming), "speech.example:2700"
        idle = [stack.enter_context(socket.create_connection(address, PATIENCE_S)) for _ in "ab"]
        assert b"busy" in stack.enter_context(idle[1].makefile("rb")).read()
        for token, is_let_in in (("wrong", False), ("s3cret", True)):
            link = socket.create_connection(("127.0.0.1", int(process.url.split(":")[-1])))
            # As websocket-client does: Host and Origin both name the address that was dialled.
            url, options = f"ws://{dialled}/?token={token}", {"origin": f"http://{dialled}"}
            with (
                link,
                nullcontext() if is_let_in else pytest.raises(InvalidStatus, match="403"),
                connect(url, sock=link, **options) as client,
            ):
                client.send(EOF)
                assert json.loads(client.recv(PATIENCE_S)) == {"text": ""}


def test_a_client_that_vanishes_frees_its_place():
    with serving("--max-connections", "1") as process:
        with connect(process.url) as link:
            link.send(pcm(join(0.5, "режим записи")))
            link.socket.shutdown(socket.SHUT_RDWR)
        for _ in range(10_000):
            try:
                results = transcribe(process.url, spoken("режим записи"))
                break
            except InvalidStatus:
                continue
        assert results[0]["command"] == "record"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM")
def test_sigterm_finishes_the_utterances_in_progress():
    data = spoken("режим записи")
    with (
        serving() as process,
        connect(process.url) as talking,
        connect(process.url) as stalled,
        connect(process.url) as silent,
    ):
        for link, end in ((stalled, -RATE + 800), (talking, 24_000)):
            link.send(config(sample_rate=RATE))
            assert stream(link, data[:end]) == []
        process.send_signal(signal.SIGTERM)
        assert closing_of(silent) == (1001, "the server is stopping")
        talking.send(pcm(data[24_000:]))
        for link in (talking, stalled):
            assert json.loads(link.recv(PATIENCE_S))["command"] == "record"
            assert closing_of(link)[0] == 1001
        assert process.wait(PATIENCE_S) == 0


def test_listening_wider_needs_a_token_and_a_taken_port_is_named(service):
    run = slukh("serve", "--vocab", "digits", "--host", "0.0.0.0", SLUKH_TOKEN="")
    assert (run.returncode, "needs a token" in run.err) == (2, True)
    run = slukh("serve", "--vocab", "digits", "--wyoming-port", service.wyoming)
    assert (run.returncode, run.err.count("\n"), "cannot listen" in run.err) == (1, 1, True)


def test_wyoming_beyond_loopback_is_warned_of_before_anything_listens():
    run = slukh("serve", "--vocab", "no-such.txt", "--host", "0.0.0.0", "--wyoming-port", 0)
    assert "Wyoming has no authentication" in run.err
