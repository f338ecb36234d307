"""Notices that nobody reads standard output any more."""

import select
import sys
import threading
from collections.abc import Callable


def on_hangup(action: Callable[[], None]) -> None:
    """Call `action` from another thread as soon as the pipe is closed.

    Otherwise `slukh listen | head -1` would hold the microphone until the next utterance, which is
    what still happens where there is no poll().
    """
    if not hasattr(select, "poll"):
        return
    poller = select.poll()
    poller.register(sys.stdout.fileno(), 0)

    def wait() -> None:
        if any(flags & (select.POLLERR | select.POLLHUP) for _, flags in poller.poll()):
            action()

    threading.Thread(target=wait, daemon=True).start()
