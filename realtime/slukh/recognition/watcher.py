"""Reloads a vocabulary when its files change."""

import logging
import threading
import weakref
from contextlib import suppress

from slukh.errors import InputError
from slukh.graph.vocabulary import are_of_one_lineage, is_out_of_date, reloaded
from slukh.recognition.recognizer import Recognizer
from slukh.runtime.messages import tr
from slukh.text.files import stamps_of

POLL_S = 0.5
# The cause of a failure may lie in a newly included file that is not watched yet.
RETRY_POLLS = 4

log = logging.getLogger(__name__)


def watch(recognizer: Recognizer, stop: threading.Event) -> None:
    """Keep a recognizer's vocabulary up to date from a new thread, until `stop` is set."""
    # Held weakly, because soxr complains at exit of a resampler that a thread still holds.
    threading.Thread(target=_poll, args=(weakref.proxy(recognizer), stop), daemon=True).start()


def _poll(recognizer: Recognizer, stop: threading.Event) -> None:
    previous, failed, complaint, polls = None, None, None, 0
    with suppress(ReferenceError):
        while not stop.wait(POLL_S):
            current, polls = recognizer.vocabulary, polls + 1
            # An editor may be halfway through saving, so wait until the files stand still.
            is_settled, previous = (stamps := stamps_of(current.files)) == previous, stamps
            is_due = stamps != failed or polls % RETRY_POLLS == 0
            if not (is_settled and is_due and is_out_of_date(current, stamps)):
                continue
            try:
                fresh = reloaded(current)
                if are_of_one_lineage(recognizer.vocabulary, fresh):
                    recognizer.vocabulary, complaint = fresh, None
                    log.info(tr("reloaded %s."), current.files[0])
            except InputError as error:
                if str(error) != complaint:
                    log.warning(tr("%s The last good vocabulary stays."), error)
                failed, complaint = stamps, str(error)
