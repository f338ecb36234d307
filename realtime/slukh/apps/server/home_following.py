"""Keeps a server's vocabulary in step with Home Assistant."""

import logging
import threading
import time
from collections.abc import Callable

from slukh import InputError, Vocabulary
from slukh.apps.server.home_api import AwayError, RefusedError, Session, session
from slukh.apps.server.home_store import load_home, store_home
from slukh.apps.server.service import Service
from slukh.graph.vocabulary import grammar_of, home_vocabulary
from slukh.runtime.messages import tr
from slukh.text.output import printable
from slukh.vocabulary.home import Home

# No event tells of an entity that has no entry in the registry.
POLL_S = 30.0
# A change comes as a burst of events.
SETTLE_S = 0.5
RETRY_S = 3.0
# Home Assistant can be set to ban an address after a few failed logins.
REFUSED_RETRY_S = 600.0

log = logging.getLogger(__name__)


class Follower:
    """Compiles `vocabulary` from Home Assistant's home, and again whenever the home changes.

    A request that has begun keeps the vocabulary that it began with.
    """

    def __init__(self, url: str, token: Callable[[], str], own: str | None) -> None:
        self._url, self._token, self._own = url, token, own
        self._complaint: str | None = None
        self._notices: list[str] = []
        self._refused: tuple[str, float] | None = None
        self._unusable: Home | None = None
        self._service: Service | None = None
        # A mistake in the user's own files is an error now, whatever Home Assistant is doing.
        self._home = load_home(url)
        self.vocabulary = self._compiled(self._home or Home())
        self._is_told = False
        self.visit()

    def follow(self, service: Service, stop: threading.Event) -> None:
        """Start a thread that keeps the service's vocabulary current, until `stop` is set."""
        self._service = service

        def run() -> None:
            while not stop.is_set():
                self.visit(stop)
                stop.wait(RETRY_S)

        threading.Thread(target=run, daemon=True).start()

    def visit(self, stop: threading.Event | None = None) -> None:
        """Fetch the home; with `stop`, follow its changes for as long as the connection lasts."""
        token = ""
        try:
            token = self._token()
            if self._refused and self._refused[0] == token and time.monotonic() < self._refused[1]:
                return
            with session(self._url, token) as opened:
                self._take(opened.home())
                while stop and _wait(opened, stop):
                    self._take(opened.home())
        except RefusedError as error:
            self._refused = token, time.monotonic() + REFUSED_RETRY_S
            self._complain(tr("Home Assistant {error}.", error=error))
        except AwayError as error:
            self._complain(tr("Home Assistant {error}.", error=error))
        except InputError as error:
            self._complain(str(error))

    def _take(self, home: Home) -> None:
        """Compile, serve and store a home that has changed. One that fails leaves the last."""
        if home == self._unusable:
            return
        if home != self._home:
            try:
                self.vocabulary = self._compiled(home)
            except InputError as error:
                self._unusable = home
                self._complain(str(error))
                return
            if self._service:
                self._service.vocabulary = self.vocabulary
            store_home(self._url, home)
        if home != self._home or self._complaint or not self._is_told:
            counts = map(len, (home.entities, home.areas, home.floors))
            log.info(tr("Home Assistant has %d exposed entities, %d areas and %d floors."), *counts)
        if not self._is_told:
            log.info(
                tr(
                    "Home Assistant's API does not give the sentences in custom_sentences, or "
                    "under `conversation: intents:`. Only those in the files of --vocab are heard."
                )
            )
        self._home, self._unusable, self._complaint, self._is_told = home, None, None, True

    def _compiled(self, home: Home) -> Vocabulary:
        vocabulary = home_vocabulary(home, self._own)
        notices = grammar_of(vocabulary).definition.notices
        for notice in notices:
            if notice not in self._notices:
                log.info("%s", notice)
        self._notices += notices
        return vocabulary

    def _complain(self, message: str) -> None:
        if message != self._complaint:
            stays = (
                tr("The last good vocabulary stays.")
                if self._home
                else tr("No names are known yet.")
            )
            log.warning("%s %s", printable(message), stays)
        self._complaint = message


def _wait(opened: Session, stop: threading.Event) -> bool:
    """Block until the home may have changed. Return False if it is time to stop."""
    opened.await_change(POLL_S)
    return not stop.wait(SETTLE_S)
