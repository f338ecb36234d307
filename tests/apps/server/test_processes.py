"""`slukh serve --processes`: several processes behave as one server."""

import json
import os
import signal
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest
from websockets import InvalidStatus

from tests.apps.server.test_websocket import RATE, closing_of, config, connect, stream, transcribe
from tests.microphone import PATIENCE_S
from tests.programs import slukh
from tests.recordings import join
from tests.serving import serving

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="--processes needs Linux")


def others_of(server):
    listing = Path(f"/proc/{server.pid}/task/{server.pid}/children")
    return [int(pid) for pid in listing.read_text().split()]


def sockets_of(pid):
    found = 0
    for link in Path(f"/proc/{pid}/fd").iterdir():
        with suppress(FileNotFoundError):
            found += str(link.readlink()).startswith("socket:")
    return found


def has_ended(pid):
    with suppress(FileNotFoundError, ProcessLookupError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].startswith("Z")
    return True


def wait_until(is_so):
    deadline = time.monotonic() + PATIENCE_S
    while not is_so():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def fill(server, stack, count):
    """Open connections, and return them once each has its seat."""
    links = [stack.enter_context(connect(server.url)) for _ in range(count)]
    for link in links:
        link.send(config(sample_rate=RATE))
        stream(link, join(0.1))
    return links


def test_clients_are_spread_and_share_one_limit_and_a_dead_process_frees_its_seats():
    with serving("--processes", "2", "--max-connections", "30") as server, ExitStack() as stack:
        [other] = others_of(server)
        transcribe(server.url, join(0.5))
        before = [sockets_of(pid) for pid in (server.pid, other)]
        links = fill(server, stack, 30)
        assert sockets_of(server.pid) > before[0]
        assert sockets_of(other) > before[1] + 2
        with pytest.raises(InvalidStatus, match="503"):
            connect(server.url)
        for link in links[:8]:
            [result] = stream(link, join(0.5, "режим записи", 1.0))
            assert result["command"] == "record"

        os.kill(other, signal.SIGKILL)
        assert str(other) in server.notices.until("has ended")[-1]
        assert transcribe(server.url, join(0.5, "режим записи"))[0]["command"] == "record"


def test_sigterm_lets_the_utterances_of_every_process_end():
    with serving("--processes", "3") as server, ExitStack() as stack:
        others, links = others_of(server), fill(server, stack, 9)
        for link in links:
            assert stream(link, join(0.5, "режим записи")[:-800]) == []
        server.terminate()
        for link in links:
            assert json.loads(link.recv(PATIENCE_S))["command"] == "record"
            assert closing_of(link)[0] == 1001
        assert server.wait(PATIENCE_S) == 0
        assert len(others) == 2
        assert all(map(has_ended, others))


def test_a_second_server_is_refused_the_port_and_no_process_outlives_the_first():
    with serving("--processes", "3") as server:
        port, others = server.url.rpartition(":")[2], others_of(server)
        second = slukh("serve", "-v", "digits", "--processes", "2", "--vosk-port", port)
        assert second.returncode == 1
        assert f"port {port}" in second.stderr.decode()
        server.kill()
        wait_until(lambda: all(map(has_ended, others)))


def test_a_home_is_served_by_one_process():
    run = slukh("serve", "--home-assistant", "http://127.0.0.1:1", "--processes", "2")
    assert run.returncode == 2
    assert "Leave --processes out" in run.stderr.decode()
