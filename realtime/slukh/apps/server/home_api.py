"""Asks Home Assistant, over its WebSocket API, what the home has. Nothing in it is changed."""

import json
import re
import socket
import ssl
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any
from urllib.parse import urlsplit

from websockets.exceptions import ConnectionClosed, InvalidHandshake, WebSocketException
from websockets.frames import CloseCode
from websockets.sync.client import ClientConnection, connect

from slukh import SlukhError
from slukh.apps.server.home_names import entity, matches_aliases_alone, place, texts
from slukh.runtime.messages import bad_input, socket_cause, tr
from slukh.text.places import quote
from slukh.vocabulary.home import Home

TIMEOUT_S = 10
LARGEST_REPLY = 64 * 2**20
CHANGES = tuple(f"{kind}_registry_updated" for kind in ("entity", "device", "area", "floor"))

_SCHEMES = {"http": "ws", "https": "wss", "ws": "ws", "wss": "wss"}
_PATH, _PLAIN_PATH = "/api/websocket", re.compile(r"[\w/.~-]+", re.ASCII)


class AwayError(SlukhError):
    """Home Assistant gave no home. The message completes a sentence that begins with its name."""


class RefusedError(AwayError):
    """Home Assistant refused the token, or the token's user is no administrator.

    Asking again with the same token will not help, and may get this machine banned.
    """


def websocket_url(address: str) -> str:
    """The URL of Home Assistant's WebSocket API, from the address that a browser shows."""
    if re.search(r"@|token=", address, re.IGNORECASE):
        raise bad_input("--home-assistant: give the token in a file, and not in the address.")
    with suppress(ValueError):
        parts = urlsplit(address.strip())
        if parts.scheme in _SCHEMES and parts.hostname and parts.port != 0:
            parts.hostname.encode("idna")
            # Any other path is that of a page, such as /lovelace.
            path = parts.path.rstrip("/")
            path = path if path.endswith("/websocket") and _PLAIN_PATH.fullmatch(path) else _PATH
            return f"{_SCHEMES[parts.scheme]}://{parts.netloc}{path}"
    raise bad_input(
        "--home-assistant {address}: write its address, as http://homeassistant.local:8123.",
        address=quote(address),
    )


class Session:
    """An open, blocking connection to Home Assistant's WebSocket API."""

    def __init__(self, connection: ClientConnection) -> None:
        self._connection = connection
        self._count = 0
        self._has_changed = False

    def log_in(self, token: str) -> None:
        """Authenticate, and subscribe to changes of the entities, devices, areas and floors."""
        if self._receive(TIMEOUT_S)["type"] != "auth_required":
            raise ValueError
        self._connection.send(json.dumps({"type": "auth", "access_token": token}))
        if self._receive(TIMEOUT_S)["type"] != "auth_ok":
            raise RefusedError(
                tr("refused the token. Make a long-lived access token in your profile")
            )
        for change in CHANGES:
            self._ask("subscribe_events", event_type=change)

    def home(self) -> Home:
        """Fetch the entities exposed to Assist, the areas, the floors and the trigger sentences."""
        self._has_changed = False
        if (config := self._ask("get_config")).get("state", "RUNNING") != "RUNNING":
            raise AwayError(tr("is starting or stopping, and does not have all its entities"))
        exposed = self._ask("homeassistant/expose_entity/list")["exposed_entities"]
        states = {
            state["entity_id"]: state["attributes"]
            for state in self._ask("get_states")
            if exposed.get(state["entity_id"], {}).get("conversation")
        }
        entries = self._ask("config/entity_registry/get_entries", entity_ids=[*states])
        # Older releases have no floors, and do not list their sentences.
        floors = self._ask("config/floor_registry/list", unknown=[])
        sentences = self._ask("conversation/sentences/list", unknown={"trigger_sentences": []})
        devices = {one["id"]: one for one in self._ask("config/device_registry/list", unknown=[])}
        alone = matches_aliases_alone(config.get("version"))
        named = (
            entity(key, states[key], entries.get(key), devices, aliases_alone=alone)
            for key in sorted(states)
        )
        return Home(
            tuple(filter(None, named)),
            tuple(map(place, self._ask("config/area_registry/list"))),
            tuple(map(place, floors)),
            texts(sentences["trigger_sentences"]),
        )

    def await_change(self, most_s: float) -> None:
        """Block until a change has been reported since `home` began, or for `most_s` seconds."""
        if not self._has_changed:
            with suppress(TimeoutError):
                self._receive(most_s)

    def _ask(self, kind: str, *, unknown: object = None, **fields: object) -> Any:
        """Send a command, and return its result; or `unknown`, if given, for an unknown one."""
        self._count += 1
        self._connection.send(json.dumps({"id": self._count, "type": kind, **fields}))
        deadline = time.monotonic() + TIMEOUT_S
        while (reply := self._receive(deadline - time.monotonic()))["type"] != "result":
            self._has_changed = True
        if reply["success"]:
            return reply["result"]
        code = reply["error"]["code"]
        if code == "unknown_command" and unknown is not None:
            return unknown
        if code == "unauthorized":
            raise RefusedError(tr("needs the token of an administrator"))
        raise AwayError(
            tr(
                "refused {kind}: {value}",
                kind=kind,
                value=quote(str(reply["error"].get("message"))),
            )
        )

    def _receive(self, within_s: float) -> Any:
        if within_s <= 0:
            raise TimeoutError
        try:
            return json.loads(self._connection.recv(within_s))
        except ConnectionClosed as closed:
            if (
                closed.sent
                and closed.sent.code == CloseCode.MESSAGE_TOO_BIG
                and not closed.rcvd_then_sent
            ):
                raise AwayError(
                    tr("sent a reply over the limit of {most} MB", most=LARGEST_REPLY >> 20)
                ) from None
            raise


@contextmanager
def session(url: str, token: str) -> Iterator[Session]:
    """Connect and log in. A failure of the connection or of a reply becomes an `AwayError`."""
    parts = urlsplit(url)
    address = parts.hostname, parts.port or (443 if parts.scheme == "wss" else 80)
    try:
        # On a socket of its own, the library takes no proxy and follows no redirect.
        with socket.create_connection(address, TIMEOUT_S) as own:
            own.settimeout(None)
            with connect(
                url,
                sock=own,
                proxy=None,
                open_timeout=TIMEOUT_S,
                close_timeout=1,
                max_size=LARGEST_REPLY,
            ) as connection:
                opened = Session(connection)
                opened.log_in(token)
                yield opened
    except TimeoutError:
        raise AwayError(tr("did not answer in {timeout_s} s", timeout_s=TIMEOUT_S)) from None
    except ssl.SSLCertVerificationError as error:
        raise AwayError(
            tr(
                "has a certificate that cannot be verified: {cause}. Use the name that it was made "
                "for, and if you made it yourself, set SSL_CERT_FILE to its file",
                cause=error.verify_message.rstrip("."),
            )
        ) from None
    except ssl.SSLError:
        raise AwayError(tr("does not speak TLS at this address. Try http://")) from None
    except OSError as error:
        raise AwayError(tr("cannot be reached: {cause}", cause=socket_cause(error))) from None
    except InvalidHandshake as error:
        raise AwayError(tr("has no WebSocket API at this address: {error}", error=error)) from None
    except WebSocketException as error:
        raise AwayError(tr("closed the connection: {error}", error=error)) from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise AwayError(tr("redirects, or answers in a way that is not known")) from None
