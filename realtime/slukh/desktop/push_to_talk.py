"""Push-to-talk: whether the user is holding the key."""

import signal
from collections.abc import Callable

from slukh.actions.keys import MODIFIERS, parse_chord
from slukh.desktop.choosing import open_desktop
from slukh.runtime.messages import bad_input

BY_SIGNAL = "signal"


def talk_key(key: str | None) -> Callable[[], bool] | None:
    """A function that says whether the push-to-talk key is held; None if `key` is None.

    The key `signal` is held from SIGUSR1 until SIGUSR2. Call `talk_key` on the main thread. The
    function that it gives is for any one thread.
    """
    if key is None:
        return None
    if key == BY_SIGNAL:
        return _by_signal()
    chord = parse_chord(key)
    if chord.modifiers or chord.key in MODIFIERS:
        raise bad_input("a held modifier would change every shortcut. Choose one key, such as f9.")
    return open_desktop().watch(chord.key)


def _by_signal() -> Callable[[], bool]:
    if not hasattr(signal, "SIGUSR1"):
        raise bad_input("this system has no such signals. Name a key instead, such as f9.")
    held = False

    def note(number: int, _frame: object) -> None:
        nonlocal held
        held = number == signal.SIGUSR1

    signal.signal(signal.SIGUSR1, note)
    signal.signal(signal.SIGUSR2, note)
    return lambda: held
