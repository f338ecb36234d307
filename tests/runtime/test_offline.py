"""Nothing reaches for the network, or leaves a trace of who runs it."""

import os
import subprocess
import sys
from unittest.mock import MagicMock

import pytest

import slukh
from slukh.runtime import inference, resources
from tests.programs import SLUKH, isolated, require

# Any of these makes onnxruntime keep quiet by itself.
HIDING = ("CI", "GITHUB_ACTIONS", "GITLAB_CI", "TF_BUILD", "ORT_DISABLE_TELEMETRY")


def traced(command, folder):
    """Run with no network and an empty home; give its output, sockets, and the files it left."""
    require("strace")
    home, trace = folder / "home", folder / "trace"
    home.mkdir()
    environment = {n: v for n, v in os.environ.items() if n not in HIDING and "XDG_" not in n}
    watch = ["strace", "-f", "--seccomp-bpf", "-e", "trace=socket", "-o", trace]
    run = subprocess.run(
        [*isolated("--net"), *watch, *command],
        env=environment | {"HOME": str(home)},
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    sockets = [line for line in trace.read_text().splitlines() if "AF_INET" in line]
    return run, sockets, list(home.rglob("*"))


def test_the_demo_opens_no_socket_and_stores_nothing(tmp_path):
    run, sockets, files = traced([*SLUKH, "demo"], tmp_path)
    assert ("→ goodbye" in run.stdout, run.stderr, sockets, files) == (True, "", [], [])


def test_a_program_that_imports_onnxruntime_first_is_told_what_to_do(tmp_path):
    """Its own socket shows that the trace would see one."""
    program = "import onnxruntime, slukh, socket; slukh.Recognizer(['да']); socket.socket()"
    run, sockets, _ = traced([sys.executable, "-c", program], tmp_path)
    assert "Import slukh first, or set ORT_DISABLE_TELEMETRY=1" in run.stderr
    assert sockets


def test_windows_is_told_of_the_runtime_that_onnxruntime_needs(monkeypatch):
    monkeypatch.setitem(sys.modules, "onnxruntime", None)
    monkeypatch.setattr(inference, "sys", MagicMock(platform="win32"))
    with pytest.raises(slukh.SlukhError, match=r"did not load.*Visual C\+\+"):
        inference.open_session(resources.ENCODER)
