"""Notices that nobody reads standard output any more."""

import errno
import os
import select
import sys
import threading
import weakref
from collections.abc import Callable


def on_hangup(action: Callable[[], None]) -> None:
    """Call the method `action` from another thread as soon as the pipe is closed.

    Otherwise `slukh listen | head -1` would hold the microphone until the next utterance, which is
    what still happens where there is no poll().
    """
    if not hasattr(select, "poll"):
        return
    poller = select.poll()
    poller.register(sys.stdout.fileno(), 0)

    # The thread outlives the program, and soxr complains at exit of any resampler still held.
    held = weakref.WeakMethod(action)

    def wait() -> None:
        closed = any(flags & (select.POLLERR | select.POLLHUP) for _, flags in poller.poll())
        if closed and (method := held()):
            method()

    threading.Thread(target=wait, daemon=True).start()


def is_hangup(error: OSError) -> bool:
    """Whether an error only says that nobody reads standard output any more.

    On Windows that is EINVAL, which has other causes too; so the output is tried once more.
    """
    if isinstance(error, BrokenPipeError):
        return True
    try:
        if error.errno == errno.EINVAL:
            os.write(sys.stdout.fileno(), b"\n")
    except OSError as again:
        return again.errno == errno.EINVAL
    return False
