"""`slukh serve`: the options and start-up of the Vosk and Wyoming servers."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import slukh
from slukh.apps.cli import options
from slukh.apps.terminal.status import complain
from slukh.runtime.messages import tr

if TYPE_CHECKING:
    from slukh.apps.server.home_following import Follower

USUAL_PORTS = (2700, 10300)
# What vosk-server assumes of a client that sends no config.
VOSK_RATE = 8000
HOME_TOKEN = "SLUKH_HOME_ASSISTANT_TOKEN"


def serve(
    vocab: Annotated[
        str | None, typer.Option("--vocab", "-v", metavar="V", help=options.VOCABULARY_HELP)
    ] = None,
    *,
    home_assistant: Annotated[
        str | None,
        typer.Option(metavar="URL", help="Hear its sentences, with the names in its home."),
    ] = None,
    home_assistant_token_file: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help=f"Holds its access token; or set {HOME_TOKEN}."),
    ] = None,
    zeroconf: Annotated[
        bool, typer.Option("--zeroconf", help="Let Home Assistant discover the Wyoming port.")
    ] = False,
    vosk_port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="PORT", help="Usually 2700.")
    ] = None,
    wyoming_port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="PORT", help="Usually 10300.")
    ] = None,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Any but loopback lets other machines in.")
    ] = "127.0.0.1",
    token_file: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Holds the WebSocket's token; or set SLUKH_TOKEN."),
    ] = None,
    allow_origin: Annotated[
        list[str] | None, typer.Option(metavar="URL", help="A web page's origin; may be repeated.")
    ] = None,
    rate: Annotated[
        int, typer.Option(metavar="HZ", help="For a Vosk client that states none.")
    ] = VOSK_RATE,
    max_connections: Annotated[
        int, typer.Option(min=1, metavar="N", help="For each protocol.")
    ] = 200,
    idle: Annotated[
        float, typer.Option(min=0.1, max=86_400, metavar="SECONDS", help="Close a silent client.")
    ] = 60,
    processes: Annotated[
        int, typer.Option(min=1, max=256, metavar="N", help="For many clients: one for each core.")
    ] = 1,
    sensitivity: options.Sensitivity = None,
    assignments: options.Set = None,
    config: options.Config = None,
) -> None:
    """Serve Vosk's WebSocket protocol and Wyoming: those whose ports are given, or else both.

    With --home-assistant and no port, it is Wyoming alone. With neither that nor --vocab, it
    transcribes whatever is said.
    """
    import threading

    from slukh.transcription.choosing import lack_of, text_model_of
    from slukh.vosk.grammar import any_speech

    _check_processes(processes, home_assistant)
    settings = options.settings_from("default", config, sensitivity, assignments)
    if vocab is None and home_assistant is None and (lack := lack_of(text_model_of(settings))):
        raise slukh.InputError(
            tr("give --vocab, or --home-assistant, or both. With neither, {lack}", lack=lack)
        )
    try:
        from slukh.apps.server import running

        if zeroconf:
            from slukh.apps.server.discovery import announced
    except ModuleNotFoundError as error:
        extra = "home-assistant" if zeroconf or home_assistant else "server"
        raise slukh.SlukhError(
            tr(
                'the server needs {name}. In a clone, run: pip install ".[{extra}]"',
                name=error.name,
                extra=extra,
            )
        ) from None
    from slukh.apps.server.access import Access
    from slukh.apps.server.service import Limits, Service
    from slukh.text.files import read_text

    ports = vosk_port, wyoming_port
    if ports == (None, None):
        ports = (None if home_assistant else USUAL_PORTS[0]), USUAL_PORTS[1]
    if zeroconf and ports[1] is None:
        raise slukh.InputError(tr("--zeroconf announces Wyoming. Give --wyoming-port too."))
    token = (read_text(token_file) if token_file else os.environ.get("SLUKH_TOKEN", "")).strip()
    if token_file and not token:
        raise slukh.InputError(
            tr("{token_file}: is empty. Put a long random token in it.", token_file=token_file)
        )
    if not running.is_loopback(host):
        if ports[0] is not None and not token:
            raise slukh.InputError(
                tr(
                    "--host {host} lets other machines in, so the WebSocket needs a token. "
                    "Give --token-file, or set SLUKH_TOKEN.",
                    host=host,
                )
            )
        if ports[1] is not None:
            complain(
                tr("warning: Wyoming has no authentication. Whoever can reach its port can use it.")
            )
    follower = (
        _follower(home_assistant, home_assistant_token_file, vocab) if home_assistant else None
    )
    if follower:
        vocabulary = follower.vocabulary
    else:
        vocabulary = any_speech() if vocab is None else slukh.Vocabulary(vocab)
    # The model is loaded now, and not by the first client.
    slukh.Recognizer(vocabulary, sample_rate=rate, settings=settings)
    access = Access(token or None, tuple(origin.rstrip("/") for origin in allow_origin or ()))
    service = Service(vocabulary, settings, Limits(max_connections, idle, processes))
    stop = threading.Event()
    if follower:
        follower.follow(service, stop)
    try:
        running.serve(service, access, host, ports, rate, announced if zeroconf else None)
    finally:
        stop.set()


def _check_processes(processes: int, home_assistant: str | None) -> None:
    if processes > 1 and sys.platform != "linux":
        raise slukh.InputError(
            tr("--processes needs Linux. Elsewhere, start several servers on different ports.")
        )
    if processes > 1 and home_assistant:
        raise slukh.InputError(
            tr("one process is enough for a home in Home Assistant. Leave --processes out.")
        )


def _follower(address: str, token_file: Path | None, own: str | None) -> "Follower":
    from slukh.apps.server.home_api import websocket_url
    from slukh.apps.server.home_following import Follower
    from slukh.text.files import read_text

    def token() -> str:
        """The access token, read anew for each connection, so that a new one needs no restart."""
        text = read_text(token_file) if token_file else os.environ.get(HOME_TOKEN, "")
        if words := text.split():
            return words[-1].strip("\"'")
        raise slukh.InputError(
            tr(
                "{token_file}: is empty. Put Home Assistant's long-lived access token in it.",
                token_file=token_file,
            )
            if token_file
            else tr(
                "Home Assistant needs a long-lived access token. "
                "Give --home-assistant-token-file, or set {home_token}.",
                home_token=HOME_TOKEN,
            )
        )

    url = websocket_url(address)
    token()
    return Follower(url, token, own)
