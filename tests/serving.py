"""`slukh serve`, started by a test on loopback ports of its own."""

import os
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.microphone import Lines
from tests.programs import SLUKH

VOCABULARY = """
commands:
  folder: {say: "директория {n}", run: [touch, acted]}
  below: минус {n}
  record: режим записи
  goodbye: {say: до свидания, confirm: true}
slots:
  n: {range: [1, 9]}
"""


@contextmanager
def serving(*flags, has_vocabulary=True, **environment):
    """Give the process, with `url` for the WebSocket, `wyoming` for its port, and its `folder`."""
    command = [*SLUKH, "serve", "--vosk-port", "0", "--wyoming-port", "0"]
    command += ["--vocab", "v.yaml"] * has_vocabulary
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "v.yaml").write_text(VOCABULARY, encoding="utf-8")
        options = {"cwd": folder, "env": os.environ | environment, "encoding": "utf-8"}
        with subprocess.Popen([*command, *flags], stderr=subprocess.PIPE, **options) as process:
            process.notices, process.folder = Lines(process.stderr), Path(folder)
            try:
                process.url = process.notices.until("ws://")[-1].split()[-1]
                process.wyoming = int(process.notices.until("tcp://")[-1].split(":")[-1])
                yield process
            finally:
                process.kill()
                process.notices.reader.join()
        assert [line for line in process.notices.queue if "stopping" not in line] == []
