"""Prints, as JSON, the keys and buttons that Debian 12's real ydotool sends for each action.

It stands in for the daemon, so run it with a /tmp of its own: ydotool 0.1 has one fixed socket.
"""

import json
import queue
import socket
import struct
import threading

from slukh.actions.keys import KEYS, parse_chord
from slukh.desktop.protocol import DesktopError
from slukh.desktop.wayland.backend import Wayland

EV_KEY = 1
calls = queue.SimpleQueue()


def serve(server):
    while True:
        with server.accept()[0] as link, link.makefile("rb") as stream:
            events = struct.iter_unpack("HHi", stream.read())
            calls.put([[code, value] for kind, code, value in events if kind == EV_KEY])


def sent(action, *arguments):
    try:
        action(*arguments)
    except DesktopError as error:
        return str(error)
    return calls.get(timeout=30)


desktop = Wayland()
found = {"no daemon": [lack.text for lack in desktop.lacks()]}
with socket.socket(socket.AF_UNIX) as daemon:
    daemon.bind("/tmp/.ydotool_socket")
    daemon.listen()
    threading.Thread(target=serve, args=(daemon,), daemon=True).start()
    found["lacks"] = [lack.text for lack in desktop.lacks()]
    found["asking"] = calls.get(timeout=30)
    found |= {chord: sent(desktop.press, parse_chord(chord)) for chord in (*KEYS, "ctrl+s")}
    found |= {"click": sent(desktop.click, "right", 1), "scroll": sent(desktop.scroll, "up", 1)}
print(json.dumps(found))
