"""A key that is watched through the GlobalShortcuts portal."""

import threading
from collections.abc import Callable

from dbus_fast import Variant

from slukh.desktop.dbus import SessionBus
from slukh.desktop.keysyms import keysym_name
from slukh.desktop.protocol import DesktopError
from slukh.desktop.wayland.portal import PortalSession, version_of
from slukh.runtime.messages import tr


def watch(key: str) -> Callable[[], bool]:
    """A function that says whether the key is held. The user may choose another key for it.

    It waits for the user's answer, if the desktop asks. With no portal it is `DesktopError`.
    """
    if not version_of(bus := SessionBus(), "GlobalShortcuts"):
        bus.close()
        raise DesktopError(tr("it has no GlobalShortcuts portal."))
    facts = {"description": tr("Slukh: hold to talk"), "preferred_trigger": keysym_name(key)}
    # A desktop remembers the key of a name, so each key that is asked for has a name of its own.
    shortcuts = [[f"talk-{key}", {name: Variant("s", text) for name, text in facts.items()}]]
    # Plasma 5 takes them with the session, as the portal's first draft had it.
    session = PortalSession(bus, "GlobalShortcuts", shortcuts=Variant("a(sa{sv})", shortcuts))
    held = threading.Event()
    session.listen("GlobalShortcuts.Activated", held.set)
    session.listen("GlobalShortcuts.Deactivated", held.clear)
    bound = session.request("GlobalShortcuts.BindShortcuts", "a(sa{sv})s", shortcuts, "")
    if not bound.get("shortcuts"):
        raise DesktopError(tr("the desktop, or its user, did not allow it."))
    return lambda: held.is_set() and session.is_open
