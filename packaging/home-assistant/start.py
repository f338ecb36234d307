"""The container's entry: it runs `slukh serve` for Wyoming, with any arguments of its own added.

As an add-on, it takes the Supervisor's token and address, reads the add-on's options, and has
Home Assistant discover the server. As a plain container, it needs `--home-assistant URL`.
"""

import json
import os
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path
from signal import SIGINT, SIGTERM, signal

# The variables are for a stand-in. The Supervisor sets only its token.
SUPERVISOR = os.environ.get("SLUKH_SUPERVISOR", "supervisor")
ROOT = Path(os.environ.get("SLUKH_ROOT", "/"))
HOST = os.environ.get("SLUKH_HOST", "0.0.0.0")
PORT = int(os.environ.get("SLUKH_PORT", "10300"))
SLUKH = sys.executable, "-m", "slukh"


def add_on_arguments() -> list[str]:
    """The server's arguments for the add-on's options. The large model is installed if wanted."""
    from slukh.transcription.choosing import LARGE, lack_of

    options = json.loads((ROOT / "data/options.json").read_bytes())
    if options["large_model"] and lack_of(LARGE):
        # If this fails it says why, and the small model serves.
        subprocess.run([*SLUKH, "model", "install", "large"], check=False)
    arguments = [f"--home-assistant=ws://{SUPERVISOR}/core/websocket"]
    arguments += [f"--sensitivity={options['sensitivity']}"]
    arguments += [] if options["large_model"] else ["--set=model=small"]
    sentences = ROOT / "homeassistant/custom_sentences/ru"
    return arguments + [f"--vocab={sentences}"] * any(sentences.rglob("*.yaml"))


def is_listening() -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", PORT)) == 0


def announce(token: str) -> None:
    """Tell the Supervisor where the server is. A failure leaves it to be added by hand."""
    address = f"tcp://{socket.gethostname()}:{PORT}"
    body = json.dumps({"service": "wyoming", "config": {"uri": address}}).encode()
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    request = urllib.request.Request(f"http://{SUPERVISOR}/discovery", body, headers)
    try:
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            request, timeout=10
        ).close()
    except OSError as error:
        print(
            f"Discovery failed: {error}. Add the Wyoming integration at {address}.", file=sys.stderr
        )


def main() -> int:
    command = [*SLUKH, "serve", f"--host={HOST}", f"--wyoming-port={PORT}", *sys.argv[1:]]
    if token := os.environ.get("SUPERVISOR_TOKEN"):
        os.environ["SLUKH_HOME_ASSISTANT_TOKEN"] = token
        command += add_on_arguments()
    with subprocess.Popen(command) as server:
        for number in (SIGINT, SIGTERM):
            signal(number, lambda *_: server.terminate())
        while token and server.poll() is None and not is_listening():
            time.sleep(0.5)
        if token and server.poll() is None:
            announce(token)
    return server.returncode


if __name__ == "__main__":
    sys.exit(main())
