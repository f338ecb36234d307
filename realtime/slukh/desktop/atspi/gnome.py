"""GNOME's windows under Wayland, where it lists them for no program and takes no request.

Programs describe their own windows through AT-SPI, and the shell describes a nameless rectangle for
each, in the order of stacking. The two are matched by size. A request is made with the shortcut
that GNOME's settings bind to it.
"""

import time
import zlib
from collections.abc import Callable

from slukh.actions.keys import Chord
from slukh.desktop.atspi.bus import GTK3, GTK4, QT, REGISTRY, Bus, each
from slukh.desktop.atspi.frames import Frame, Frames
from slukh.desktop.atspi.searching import ACTIVE, SHOWING, has
from slukh.desktop.dbus import Node
from slukh.desktop.geometry import NOWHERE, Rect
from slukh.desktop.protocol import (
    Desktop,
    DesktopError,
    Window,
    awaited,
    closing_of,
    refusal,
    unavailable,
)
from slukh.desktop.wayland.sessions import gnome_chord
from slukh.runtime.messages import tr

SHELL = "gnome-shell"
# GTK 4 leaves its shadow out of its size. That is as thick, or nearly, on all sides.
WIDEST_SHADOWS, UNEVEN_SHADOWS = 130, 12
# How long the focus takes to arrive after one round of the switcher.
SWITCHING_S = 0.3


class GnomeWindows:
    """The `Windows` back end for GNOME. A program that is not on the bus has a nameless window."""

    def __init__(self, bus: Bus, desktop: Callable[[], Desktop]) -> None:
        self._bus, self._frames, self._desktop = bus, Frames(bus), desktop
        self._shell: Node | None = None

    def windows(self) -> list[Window]:
        return self._bus.run(self._windows())

    def focus(self, window: Window) -> None:
        """Go one window further back each time, and so come to every one of this workspace."""
        for count in range(len(self.windows()) + 1):
            if any(one.is_focused and one.number == window.number for one in self.windows()):
                return
            chord, desktop = _chord("cycle"), self._desktop()
            with desktop.holding(chord.modifiers):
                for _ in range(count + 1):
                    desktop.press(Chord((), chord.key))
            time.sleep(SWITCHING_S)
        raise DesktopError(tr("the window did not take the focus. Is it on another workspace?"))

    def change(self, window: Window, request: str) -> None:
        chord = _chord(request)
        self.focus(window)
        before = next(one for one in self.windows() if one.number == window.number)
        has_closed = closing_of(window, self.windows)
        self._desktop().press(chord)
        awaited(
            has_closed if request == "close" else lambda: before not in self.windows(),
            refusal(request),
        )

    def switch_workspace(self, which: str) -> None:
        self._desktop().press(_chord(f"workspace {which}"))

    def watch(self, on_change: Callable[[], object]) -> None:
        """Do nothing: the windows are read when speech begins."""

    def close(self) -> None:
        """Do nothing: the bus belongs to the labels."""

    async def _windows(self) -> list[Window]:
        bus, apps = self._bus, await self._bus.children(REGISTRY)
        shell = await self._shell_among(apps)
        listed = await each(self._frames.of, [app for app in apps if app != shell])
        frames = [frame for some in listed for frame in some if frame.title]
        sizes = dict(zip(frames, await each(bus.extents, [f.node for f in frames]), strict=True))
        active = next((frame for frame in frames if has(frame.states, ACTIVE)), None)
        frames.sort(key=lambda frame: frame != active)
        windows: list[Window] = []
        for node, place in await self._stacked(shell):
            is_on_top = active is None and not windows
            fitting = [frame for frame in frames if _fits(sizes[frame], place, frame.toolkit)]
            if is_on_top:
                # GTK 4 and Chromium may not say that they are active. These two would.
                fitting = [frame for frame in fitting if frame.toolkit not in {GTK3, QT}]
                fitting = fitting if len(fitting) == 1 else []
            for frame in fitting[:1]:
                frames.remove(frame)
                is_focused = is_on_top or frame == active
                windows.append(await self._window(frame, sizes[frame], place, is_focused))
            if is_on_top and not fitting:
                windows.append(Window(_number(node), "", frozenset(), 0, place, is_focused=True))
        windows += [await self._window(f, sizes[f], None, f == active) for f in frames]
        return sorted(windows, key=lambda window: not window.is_focused)

    async def _shell_among(self, apps: list[Node]) -> Node:
        """The shell's own node. It is remembered, since a busy shell is slow to tell its name."""
        if self._shell is None or self._shell not in apps:
            names = await each(self._frames.program_of, apps)
            if SHELL not in names:
                raise DesktopError(tr("GNOME's shell does not answer on the accessibility bus."))
            self._shell = apps[names.index(SHELL)]
        return self._shell

    async def _stacked(self, shell: Node) -> list[tuple[Node, Rect]]:
        """The shell's rectangles of the windows that are in sight, the topmost first."""
        nodes = [shell]
        # They are under the stage, its first group, and that group's first.
        for _ in range(4):
            nodes = await self._bus.children(nodes[0]) if nodes else []
        states, places = await each(self._bus.states, nodes), await each(self._bus.extents, nodes)
        described = zip(nodes, states, places, strict=True)
        shown = [(node, place) for node, one, place in described if has(one, SHOWING)]
        return [(node, place) for node, place in reversed(shown) if place.width > 1]

    async def _window(
        self, frame: Frame, own: Rect, place: Rect | None, is_focused: bool
    ) -> Window:
        return Window(
            _number(frame.node),
            frame.title,
            await self._frames.classes_of(frame),
            await self._bus.process_of(frame.app) or 0,
            place or NOWHERE,
            is_focused,
            is_apart=own[:2] == (0, 0),
            is_hidden=place is None and not is_focused,
        )


def _fits(own: Rect, place: Rect, toolkit: str) -> bool:
    across, down = place.width - own.width, place.height - own.height
    is_shadow = 0 <= across <= WIDEST_SHADOWS and abs(across - down) <= UNEVEN_SHADOWS
    return is_shadow if toolkit == GTK4 else across == down == 0


def _number(node: Node) -> int:
    return zlib.crc32("".join(node).encode())


def _chord(request: str) -> Chord:
    if (chord := gnome_chord(request)) is None:
        raise DesktopError(unavailable())
    return chord
