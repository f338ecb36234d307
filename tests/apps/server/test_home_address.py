"""Reaching a Home Assistant: its names by release, TLS, and the Supervisor's address."""

import json
import os
import socket
import ssl
import subprocess
import sys
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from queue import Queue
from urllib.parse import urlsplit

import pytest
import yaml

from slukh.apps.server.home_api import AwayError, session, websocket_url
from tests.apps.server.home_assistant import TOKEN, home_assistant
from tests.apps.server.test_home_assistant import CUSTOM, heard
from tests.programs import only_on, require

ADD_ON = Path(__file__).parents[3] / "packaging/home-assistant"
OF_A_DEVICE = {"device_id": "d", "original_name": "Вытяжка", "next_name_part": "device"}


@pytest.mark.parametrize(
    ("version", "entry", "names"),
    [
        ("2026.2.3", {"aliases": ["Дуйка"]}, ["Запись", "Дуйка"]),
        ("2026.4.0", {"aliases": [None, "Дуйка"]}, ["Запись", "Дуйка"]),
        ("2026.12.2", {"aliases": [None], **OF_A_DEVICE}, ["Реле Вытяжка"]),
        ("2026.12.2", {"aliases": [None], **OF_A_DEVICE, "next_name_part": "area"}, ["Вытяжка"]),
        ("2026.12.2", {"aliases": ["Дуйка"], **OF_A_DEVICE}, ["Дуйка"]),
        ("2026.12.2", {"aliases": [], **OF_A_DEVICE}, []),
        ("2026.12.2", None, ["Запись"]),
    ],
)
def test_an_entity_has_the_names_that_its_core_matches(version, entry, names):
    with home_assistant() as home:
        home.results = {
            "get_config": {"version": version},
            "config/entity_registry/get_entries": {"switch.recorder": entry},
            "config/device_registry/list": [{"id": "d", "name": "R1", "name_by_user": "Реле"}],
        }
        with session(websocket_url(home.url), TOKEN) as own:
            entities = own.home().entities
    assert [name for one in entities for name in (one.name, *one.aliases)] == names


@only_on("linux")
def test_a_certificate_of_ones_own_is_refused_with_a_remedy_that_works(tmp_path, monkeypatch):
    require("openssl")
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = "openssl req -x509 -nodes -newkey rsa:2048 -subj /CN=home"
    request += " -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*request.split(), "-keyout", key, "-out", certificate], check=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    with home_assistant(ssl=context) as home:
        url = websocket_url(home.url.replace("http", "https"))
        with pytest.raises(AwayError, match="SSL_CERT_FILE"), session(url, TOKEN):
            pass
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        with session(url, TOKEN) as own:
            assert own.home().entities


def relay(source, target):
    with suppress(OSError):
        while data := source.recv(65_536):
            target.sendall(data)
        target.shutdown(socket.SHUT_WR)


class Supervisor(BaseHTTPRequestHandler):
    """A stand-in that passes the WebSocket on to Core, and keeps what is discovered."""

    def do_GET(self):
        with socket.create_connection(("127.0.0.1", self.server.core_port)) as core:
            head = f"{self.requestline}\n{self.headers}".replace("\n", "\r\n")
            core.sendall(head.encode())
            threading.Thread(target=relay, args=(core, self.connection), daemon=True).start()
            relay(self.connection, core)

    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.posts.put((self.path, self.headers["Authorization"], body))
        self.send_response(200)
        self.end_headers()


@only_on("linux")
def test_the_add_ons_entry_finds_home_assistant_through_the_supervisor(tmp_path):
    options = yaml.safe_load((ADD_ON / "config.yaml").read_bytes())["options"]
    files = {"data/options.json": json.dumps(options)}
    files["homeassistant/custom_sentences/ru/modes/a.yaml"] = CUSTOM
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with home_assistant() as home, ThreadingHTTPServer(("127.0.0.1", 0), Supervisor) as supervisor:
        supervisor.core_port, supervisor.posts = urlsplit(home.url).port, Queue()
        threading.Thread(target=supervisor.serve_forever, daemon=True).start()
        variables = {
            "SUPERVISOR_TOKEN": TOKEN,
            "SLUKH_SUPERVISOR": f"127.0.0.1:{supervisor.server_port}",
            "SLUKH_ROOT": str(tmp_path),
            "SLUKH_HOST": "127.0.0.1",
            "SLUKH_PORT": str(port),
        }
        command = [sys.executable, ADD_ON / "start.py"]
        with subprocess.Popen(command, env=os.environ | variables) as entry:
            try:
                discovered = supervisor.posts.get(timeout=90)
                assert heard(port, "режим записи") == "режим Запись"
            finally:
                entry.terminate()
                supervisor.shutdown()
    found = {"service": "wyoming", "config": {"uri": f"tcp://{socket.gethostname()}:{port}"}}
    assert discovered == ("/discovery", f"Bearer {TOKEN}", found)
    assert ({*home.paths}, entry.returncode) == ({"/core/websocket"}, 0)
