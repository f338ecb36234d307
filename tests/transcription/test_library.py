"""The models of onnx-asr as transcribers, tried with an exported whisper-tiny."""

import hashlib
import json
import os
import sys
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
import soundfile

from slukh.transcription.choosing import lack_of, tell_once
from tests.programs import HOMES, SLUKH, slukh, unavailable
from tests.recordings import RATE, hear, join, verdicts
from tests.runtime.test_offline import traced

EXPORT = Path(__file__).parents[2] / "build/whisper-tiny"
NOTE = {"commands": {"note": "запись {what}"}, "slots": {"what": {"text": True}}}
NAME, COMMIT = "owner/whisper", "1" * 40
SPEECH = 1.0, "запись", 0.1, "до свидания", 1.5


@pytest.fixture
def export():
    if not (EXPORT / "decoder_model_merged.onnx").exists():
        unavailable("needs the whisper-tiny that .ci/export makes")
    return EXPORT


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    tell_once.cache_clear()
    for name in (*HOMES, "HF_HOME", "HF_HUB_CACHE"):
        monkeypatch.setenv(name, os.fspath(tmp_path / "data"))
    return tmp_path / "data"


class _Hub(BaseHTTPRequestHandler):
    """The hub's routes for a repository's listing and its files."""

    def do_GET(self):
        files, name = self.server.files, self.path.partition("?")[0].rpartition("/")[2]
        if "/tree/" in self.path:
            sizes = {name: path.stat().st_size for name, path in files.items()}
            listing = [{"type": "file", "path": n, "size": sizes[n], "oid": COMMIT} for n in files]
            content = json.dumps(listing).encode()
        elif self.path.startswith("/api/"):
            siblings = [{"rfilename": name} for name in files]
            content = json.dumps({"id": NAME, "sha": COMMIT, "siblings": siblings}).encode()
        else:
            content = files[name].read_bytes() if name in files else b"{}"
        tag = hashlib.sha256(content).hexdigest()
        self.send_response(200)
        for header in (("Content-Length", len(content)), ("ETag", tag), ("X-Repo-Commit", COMMIT)):
            self.send_header(*header)
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(content)

    def do_HEAD(self):
        self.do_GET()

    def log_message(self, *_):
        pass


@contextmanager
def hub(files):
    with ThreadingHTTPServer(("127.0.0.1", 0), _Hub) as server:
        server.files = files
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def test_a_model_in_a_folder_writes_the_text_and_opens_no_socket(export, write, tmp_path):
    soundfile.write(audio := tmp_path / "a.wav", join(*SPEECH), RATE)
    vocabulary = write("v.yaml", json.dumps(NOTE, ensure_ascii=False))
    flags = "--vocab", vocabulary, "--set", f"text_model={export}", "--json"
    run, sockets, files = traced([*SLUKH, "recognize", *flags, audio], tmp_path)
    assert json.loads(run.stdout)["slots"] == {"what": "до свидания"}
    assert (run.stderr, sockets, files) == ("", [], [])


def test_a_model_is_installed_by_name_listed_used_and_removed(export, caplog):
    assert verdicts(hear(NOTE, join(*SPEECH), text_model=NAME)) == ["no_transcriber"]
    assert f"slukh model install {NAME}" in caplog.text
    with hub({path.name: path for path in export.iterdir()}) as url:
        run = slukh("model", "install", NAME, HF_ENDPOINT=url)
    assert (run.returncode, f"text_model: {NAME}" in run.out) == (0, True), run.err
    assert NAME in slukh("model").out
    assert verdicts(hear(NOTE, join(*SPEECH), text_model=NAME)) == ["запись до свидания"]
    assert slukh("model", "remove", NAME).err == ""
    assert "slukh model install" in lack_of(NAME)


def test_a_download_that_does_not_load_leaves_nothing(export, write, home):
    files = {path.name: path for path in export.glob("*.json")}
    files |= dict.fromkeys(("encoder_model.onnx", "decoder_model_merged.onnx"), write("x", "half"))
    with hub(files) as url:
        run = slukh("model", "install", NAME, HF_ENDPOINT=url)
    assert (run.returncode, "onnx-asr cannot load it" in run.err.splitlines()[-1]) == (2, True)
    assert [*(home / "slukh/models").iterdir()] == []


@pytest.mark.parametrize(
    ("name", "cause"), [("lagre", "there is no model 'lagre'"), ("../x", "not a model's name")]
)
def test_a_wrong_name_is_refused_in_one_line(name, cause):
    run = slukh("model", "install", name)
    assert (run.returncode, cause in run.err, run.err.count("\n")) == (2, True, 1)


def test_a_folder_with_no_model_is_named_and_costs_only_free_text(tmp_path, caplog):
    assert verdicts(hear(NOTE, join(*SPEECH), text_model=str(tmp_path))) == ["no_transcriber"]
    assert f"{tmp_path}: onnx-asr cannot load it" in caplog.text


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "onnx_asr", None)
    assert 'pip install ".[text]"' in lack_of(str(tmp_path))
