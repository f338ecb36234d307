"""Reloads a vocabulary when its files change."""

import logging
import threading
import weakref
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Protocol

from slukh.errors import InputError
from slukh.graph.vocabulary import Vocabulary, are_of_one_source, reloaded
from slukh.runtime.messages import tr

POLL_S = 0.5
# The cause of a failure may lie in a newly included file that is not watched yet.
RETRY_POLLS = 4

log = logging.getLogger(__name__)


class Holder(Protocol):
    """Anything whose vocabulary can be read and replaced, such as a `Recognizer`."""

    @property
    def vocabulary(self) -> Vocabulary:
        """The vocabulary in use. The watcher's thread reads and sets it."""

    @vocabulary.setter
    def vocabulary(self, vocabulary: Vocabulary) -> None: ...


def watch(holder: Holder, stop: threading.Event) -> None:
    """Keep the holder's vocabulary up to date from a new thread, until `stop` is set."""
    current = holder.vocabulary
    # Held weakly, because soxr complains at exit of a resampler that a thread still holds.
    arguments = weakref.proxy(holder), stop, current, _stamps(current.files)

    def poll() -> None:
        with suppress(ReferenceError):
            _poll(*arguments)

    threading.Thread(target=poll, daemon=True).start()


def _poll(holder: Holder, stop: threading.Event, current: Vocabulary, loaded: object) -> None:
    previous, complaint, polls = loaded, None, 0
    while not stop.wait(POLL_S):
        polls += 1
        if holder.vocabulary is not current:
            current, before = holder.vocabulary, current
            if not are_of_one_source(current, before):
                previous, loaded, complaint = None, _stamps(current.files), None
        stamps = _stamps(current.files)
        # An editor may be halfway through saving, so wait until the files stand still.
        settled, previous = stamps == previous, stamps
        if not settled or (stamps == loaded and not (complaint and polls % RETRY_POLLS == 0)):
            continue
        try:
            fresh = reloaded(current)
        except InputError as error:
            loaded = stamps
            if str(error) != complaint:
                log.warning(tr("%s The last good vocabulary stays."), error)
            complaint = str(error)
            continue
        if holder.vocabulary is current:
            loaded = stamps if fresh.files == current.files else _stamps(fresh.files)
            holder.vocabulary = current = fresh
            complaint = None
            log.info(tr("reloaded %s."), current.files[0])


def _stamps(files: Iterable[Path]) -> list[tuple[int, int] | None]:
    """Each file's modification time and size; None for one that cannot be reached."""
    stamps: list[tuple[int, int] | None] = []
    for file in files:
        try:
            status = file.stat()
            stamps.append((status.st_mtime_ns, status.st_size))
        except OSError:
            stamps.append(None)
    return stamps
