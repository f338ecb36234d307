"""`slukh serve`."""

import os
from pathlib import Path
from typing import Annotated

import typer

import slukh
from slukh.apps.cli import options
from slukh.apps.terminal.status import complain

USUAL_PORTS = (2700, 10300)
# What vosk-server assumes of a client that sends no config.
VOSK_RATE = 8000


def serve(
    vocab: options.Vocab,
    *,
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
    sensitivity: options.Sensitivity = None,
    assignments: options.Set = None,
    config: options.Config = None,
) -> None:
    """Serve Vosk's WebSocket protocol and Wyoming: those whose ports are given, or else both."""
    import asyncio

    try:
        from slukh.apps.server import running
    except ModuleNotFoundError as error:
        raise slukh.SlukhError(
            f'the server needs {error.name}. In a clone, run: pip install ".[server]"'
        ) from None
    from slukh.apps.server.access import Access
    from slukh.apps.server.service import Limits, Service
    from slukh.text.files import read_text

    ports = USUAL_PORTS if vosk_port is wyoming_port is None else (vosk_port, wyoming_port)
    token = (read_text(token_file) if token_file else os.environ.get("SLUKH_TOKEN", "")).strip()
    if token_file and not token:
        raise slukh.InputError(f"{token_file}: is empty. Put a long random token in it.")
    if not running.is_loopback(host):
        if ports[0] is not None and not token:
            raise slukh.InputError(
                f"--host {host} lets other machines in, so the WebSocket needs a token. "
                "Give --token-file, or set SLUKH_TOKEN."
            )
        if ports[1] is not None:
            complain(
                "warning: Wyoming has no authentication. Whoever can reach its port can use it."
            )
    vocabulary = slukh.Vocabulary(vocab)
    settings = options.settings_from("default", config, sensitivity, assignments)
    # The model is loaded now, and not by the first client.
    slukh.Recognizer(vocabulary, sample_rate=rate, settings=settings)
    access = Access(token or None, tuple(origin.rstrip("/") for origin in allow_origin or ()))
    service = Service(vocabulary, settings, Limits(max_connections, idle))
    asyncio.run(running.run(service, access, host, ports, rate))
