"""Sway's windows and pointer, through `swaymsg`. Wayland itself gives a program neither."""

import json
import os
import subprocess
import threading
from collections.abc import Callable, Iterator
from typing import Any

from slukh.desktop.geometry import Point, Rect
from slukh.desktop.keysyms import BUTTON_NUMBERS, WHEEL_NUMBERS
from slukh.desktop.protocol import DesktopError, Window, awaited, closing_of, refusal
from slukh.desktop.wayland.tools import run_tool
from slukh.runtime.messages import tr

_COMMANDS = {
    "close": "kill",
    "maximize": "fullscreen enable",
    "restore": "fullscreen disable",
    "snap left": "move left",
    "snap right": "move right",
}


def is_sway() -> bool:
    """Whether this is a Sway session, going by `SWAYSOCK`."""
    return bool(os.environ.get("SWAYSOCK"))


class SwayWindows:
    """The `Windows` back end for Sway."""

    def __init__(self) -> None:
        self._watcher: subprocess.Popen[bytes] | None = None

    def windows(self) -> list[Window]:
        return list(_windows_in(_get("tree")))

    def focus(self, window: Window) -> None:
        run_tool("swaymsg", f"[con_id={window.number:d}] focus")

    def change(self, window: Window, request: str) -> None:
        if request not in _COMMANDS:
            raise DesktopError(tr("Sway does not minimize windows."))
        has_closed = closing_of(window, self.windows)
        run_tool("swaymsg", f"[con_id={window.number:d}] {_COMMANDS[request]}")
        if request == "close":
            awaited(has_closed, refusal(request))

    def switch_workspace(self, which: str) -> None:
        names = {"next": "next_on_output", "previous": "prev_on_output"}
        run_tool("swaymsg", f"workspace {names.get(which) or f'number {int(which)}'}")

    def watch(self, on_change: Callable[[], object]) -> None:
        self.windows()
        self._watcher = watcher = subprocess.Popen(
            ["swaymsg", "--raw", "--monitor", "--type", "subscribe", '["window"]'],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )

        def read() -> None:
            with watcher:
                for _ in watcher.stdout or ():
                    on_change()

        threading.Thread(target=read, daemon=True).start()

    def close(self) -> None:
        if self._watcher:
            self._watcher.terminate()


class SwayPointer:
    """The pointer's half of `Desktop`, for Sway.

    Sway does not say where the pointer is, so that is known only once it has been put there.
    """

    def __init__(self) -> None:
        self._place: Point | None = None

    def monitors(self) -> list[Rect]:
        return [Rect(**output["rect"]) for output in _get("outputs") if output["active"]]

    def position(self) -> Point:
        if self._place is None:
            raise DesktopError(
                tr("this desktop does not say where the pointer is. Use the grid first.")
            )
        return self._place

    def move(self, place: Point) -> None:
        _cursor(f"set {place[0]:d} {place[1]:d}")
        self._place = place

    def nudge(self, across: int, down: int) -> None:
        _cursor(f"move {across:d} {down:d}")
        self._place = self._place and (self._place[0] + across, self._place[1] + down)

    def hold(self, *, is_down: bool) -> None:
        _cursor(f"{'press' if is_down else 'release'} button1")

    def click(self, button: str, count: int) -> None:
        number = BUTTON_NUMBERS[button]
        _cursor(*[f"{verb} button{number}" for verb in ("press", "release")] * count)

    def scroll(self, direction: str, steps: int) -> None:
        _cursor(*[f"press button{WHEEL_NUMBERS[direction]}"] * steps)


def _get(what: str) -> Any:
    return json.loads(
        run_tool("swaymsg", "--raw", "--type", f"get_{what}").decode(errors="replace")
    )


def _cursor(*commands: str) -> None:
    if commands:
        run_tool("swaymsg", "--", "; ".join(f"seat - cursor {command}" for command in commands))


def _windows_in(node: Any) -> Iterator[Window]:
    """The windows under a node of Sway's tree, the last used first."""
    if node.get("pid"):
        described = node.get("window_properties", {})
        names = node.get("app_id"), described.get("class"), described.get("instance")
        outer, inner = Rect(**node["rect"]), Rect(**node["window_rect"])
        place = inner._replace(x=outer.x + inner.x, y=outer.y + inner.y)
        classes = frozenset(name.lower() for name in names if name)
        facts = node["pid"], place, node["focused"], not described, not node.get("visible", True)
        yield Window(node["id"], node["name"] or "", classes, *facts)
    children = {child["id"]: child for child in (*node["nodes"], *node["floating_nodes"])}
    for number in dict.fromkeys([*node["focus"], *children]):
        if number in children:
            yield from _windows_in(children[number])
