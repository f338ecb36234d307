"""KDE's windows and pointer, through scripts that KWin runs. They are in `kwin.js`."""

import asyncio
import json
import tempfile
import threading
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from dbus_fast import Message

from slukh.desktop.dbus import PROPERTIES, SessionBus
from slukh.desktop.geometry import Point, Rect
from slukh.desktop.protocol import (
    DesktopError,
    Window,
    awaited,
    closing_of,
    refusal,
    workspace_index,
)
from slukh.runtime.messages import tr

SCRIPT = Path(__file__).with_suffix(".js")
_KWIN, _OURS = "org.kde.KWin", "org.slukh.KWin"
_SCRIPTING = _KWIN, "/Scripting"


class KWin:
    """Calls the functions of `kwin.js`. Any thread may use it."""

    def __init__(self) -> None:
        self.bus = SessionBus()
        self._lock = threading.Lock()
        self._answers = asyncio.Queue[tuple[str, str]]()
        self._on_change: Callable[[], object] = tuple
        self._watcher: str | None = None
        self.bus.bus.add_message_handler(self._hear)

    def ask(self, function: str, *arguments: object) -> Any:
        """A function's result; `DesktopError` if it fails."""
        with self._lock:
            name, result = self._start(function, arguments)
            self._unload(name)
        return result

    def watch(self, on_change: Callable[[], object]) -> None:
        """Call `on_change` from another thread when the windows change, until `close`."""
        with self._lock:
            self._on_change = on_change
            self._watcher = self._watcher or self._start("watch", ())[0]

    def monitors(self) -> list[Rect]:
        """The rectangle of each monitor."""
        return [Rect(*one) for one in self.ask("monitors")]

    def position(self) -> Point:
        """The pointer's place."""
        x, y = self.ask("position")
        return x, y

    def switch_layout(self) -> None:
        """Go to the next keyboard layout."""
        node, layouts = ("org.kde.keyboard", "/Layouts"), "org.kde.KeyboardLayouts"
        before = self.bus.call(node, f"{layouts}.getLayout")
        self.bus.call(node, f"{layouts}.switchToNextLayout")
        if self.bus.call(node, f"{layouts}.getLayout") == before:
            raise DesktopError(tr("the keyboard has only one layout."))

    def close(self) -> None:
        """Take the watching script out of KWin, and leave the bus."""
        with suppress(DesktopError):
            if self._watcher:
                self._unload(self._watcher)
        self.bus.close()

    def _start(self, function: str, arguments: tuple[object, ...]) -> tuple[str, Any]:
        """Load and run a script, and return its name and its result."""
        name = f"slukh{uuid.uuid4().hex}"
        address = json.dumps([self.bus.bus.unique_name, f"/{name}", _OURS])
        lines = (
            SCRIPT.read_text(encoding="utf-8"),
            f"const tell = (method, text) => callDBus(...{address}, method, text);",
            f"answer(() => {function}(...{json.dumps(arguments)}));",
        )
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "slukh.js")).write_text("\n".join(lines), encoding="utf-8")
            self.bus.call(_SCRIPTING, "org.kde.kwin.Scripting.loadScript", "ss", str(path), name)
            self.bus.call(_SCRIPTING, "org.kde.kwin.Scripting.start")
            answer = json.loads(self.bus.run(self._answer_of(name)))
        if "error" in answer:
            self._unload(name)
            raise DesktopError(tr("KWin failed: {error}", error=answer["error"]))
        return name, answer.get("result")

    async def _answer_of(self, name: str) -> str:
        """A script's answer. One that comes late, from an earlier script, is passed over."""
        while (answer := await self._answers.get())[0] != f"/{name}":
            pass
        return answer[1]

    def _unload(self, name: str) -> None:
        self.bus.call(_SCRIPTING, "org.kde.kwin.Scripting.unloadScript", "s", name)

    def _hear(self, message: Message) -> Message | None:
        if message.interface != _OURS:
            return None
        if message.member == "Answer":
            self._answers.put_nowait((message.path or "", message.body[0]))
        else:
            self._on_change()
        return Message.new_method_return(message)


class KWinWindows:
    """The `Windows` back end for KDE."""

    def __init__(self) -> None:
        self._kwin = KWin()
        self.watch, self.close = self._kwin.watch, self._kwin.close

    def windows(self) -> list[Window]:
        return sorted(map(_window, self._kwin.ask("windows")), key=lambda one: not one.is_focused)

    def focus(self, window: Window) -> None:
        self._kwin.ask("change", _id(window), "focus")
        awaited(lambda: _id(window) in _with_focus(self._kwin.ask("windows")), refusal("focus"))

    def change(self, window: Window, request: str) -> None:
        def now(fact: str) -> Any:
            found = (one[fact] for one in self._kwin.ask("windows") if one["id"] == _id(window))
            if (value := next(found, None)) is None:
                raise DesktopError(refusal(request))
            return value

        room, side = Rect(*now("room")), request.removeprefix("snap ")
        half = room.half_of([room], None, side) if side != request else None
        has_happened: Callable[[], object] = {
            "close": closing_of(window, self.windows),
            "minimize": lambda: now("isHidden"),
            "maximize": lambda: Rect(*now("frame")) == room,
            "restore": lambda: Rect(*now("frame")) != room,
        }.get(request, lambda: half and Rect(*now("frame")).is_near(half))
        self._kwin.ask("change", _id(window), request, half)
        awaited(has_happened, refusal(request))

    def switch_workspace(self, which: str) -> None:
        bus, node = self._kwin.bus, (_KWIN, "/KWin")
        manager = (_KWIN, "/VirtualDesktopManager"), f"{PROPERTIES}.Get", "ss"
        count = bus.call(*manager, f"{_KWIN}.VirtualDesktopManager", "count").value
        index = workspace_index(which, bus.call(node, f"{_KWIN}.currentDesktop") - 1, count)
        bus.call(node, f"{_KWIN}.setCurrentDesktop", "i", index + 1)
        awaited(lambda: bus.call(node, f"{_KWIN}.currentDesktop") == index + 1, refusal(which))


def _id(window: Window) -> str:
    return uuid.UUID(int=window.number).hex


def _with_focus(windows: list[dict[str, Any]]) -> list[str]:
    """The ids of the focused window and of those that it is a dialog of."""
    owners = {one["id"]: one["owner"] for one in windows}
    line = [one["id"] for one in windows if one["isFocused"]]
    while line and (owner := owners.pop(line[-1], None)):
        line.append(owner)
    return line


def _window(facts: dict[str, Any]) -> Window:
    return Window(
        uuid.UUID(facts["id"]).int,
        facts["title"],
        frozenset(name.lower() for name in facts["classes"] if name),
        facts["pid"],
        Rect(*facts["place"]),
        facts["isFocused"],
        is_apart=not facts["isX11"],
        is_hidden=facts["isHidden"],
    )
