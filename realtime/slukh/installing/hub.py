"""Whisper's weights on Hugging Face. This is the only code in Slukh that contacts another host."""

import time
from collections.abc import Iterator
from functools import partial
from http import HTTPStatus
from pathlib import Path

import huggingface_hub
from huggingface_hub import constants
from huggingface_hub.errors import HfHubHTTPError
from huggingface_hub.utils import get_token_to_send, http_stream_backoff  # type: ignore[attr-defined]

from slukh.errors import SlukhError, cause_of
from slukh.installing.checkpoint import FILE_NAME, Checkpoint, on_disk
from slukh.runtime.messages import tr

REPOSITORY = "openai/whisper-small"
REVISION = "973afd24965f72e36ca33b3055d56a652f456b4d"
# A try that brings some bytes does not count.
TRIES, RETRY_S = 3, 1.0
SHORTEST_TIMEOUT_S = 30


class _RefusedError(Exception):
    pass


def from_hub() -> Checkpoint:
    """The weights on the hub, or the copy in its cache if another program has put one there."""
    cached = huggingface_hub.try_to_load_from_cache(REPOSITORY, FILE_NAME, revision=REVISION)
    if isinstance(cached, str):
        return on_disk(Path(cached))
    return at_url(huggingface_hub.hf_hub_url(REPOSITORY, FILE_NAME, revision=REVISION))


def at_url(url: str) -> Checkpoint:
    """The safetensors file at a URL, which is read by ranges."""
    return Checkpoint(url, partial(_read, url))


def _read(url: str, first: int, last: int) -> Iterator[bytes]:
    """A range of bytes, in chunks. After a broken connection it goes on where it stopped."""
    failures = 0
    while True:
        try:
            for chunk in _request(url, first, last):
                first, failures = first + len(chunk), 0
                yield chunk
            return
        # The hub's client has had three HTTP libraries, each with errors of its own.
        except Exception as error:
            failures += 1
            if failures == TRIES or isinstance(error, _RefusedError | HfHubHTTPError):
                raise SlukhError(
                    tr(
                        "could not download {url}: {cause}. Try again, or put that file in a "
                        "folder by other means and add --from FOLDER.",
                        url=url,
                        cause=cause_of(error),
                    )
                ) from error
            time.sleep(RETRY_S)


def _request(url: str, first: int, last: int) -> Iterator[bytes]:
    headers = {"Range": f"bytes={first}-{last - 1}", "Accept-Encoding": "identity"}
    timeout = max(constants.HF_HUB_DOWNLOAD_TIMEOUT, SHORTEST_TIMEOUT_S)
    if token := get_token_to_send(None):
        headers["Authorization"] = f"Bearer {token}"
    # The hub's client waits out a rate limit, for as long as the server asks.
    with http_stream_backoff(
        "GET",
        url,
        headers=headers,
        timeout=timeout,
        retry_on_status_codes=HTTPStatus.TOO_MANY_REQUESTS,
        retry_on_exceptions=(),
    ) as response:
        if response.status_code == HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE:
            return
        if not response.is_success:
            kind = _RefusedError if response.is_client_error else ConnectionError
            raise kind(
                tr(
                    "the server answers {status_code} {reason_phrase}",
                    status_code=response.status_code,
                    reason_phrase=response.reason_phrase,
                )
            )
        # A mirror may ignore the range, and send the file from its start.
        position = first if response.status_code == HTTPStatus.PARTIAL_CONTENT else 0
        for chunk in response.iter_bytes():
            if wanted := chunk[max(first - position, 0) : last - position]:
                yield wanted
            position += len(chunk)
            if position >= last:
                return
