"""One view of the programs, windows and labels, for listening and for acting."""

import logging
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

from slukh.desktop.choosing import open_labels, open_windows
from slukh.desktop.geometry import Point, Rect
from slukh.desktop.protocol import (
    MOST_TARGETS,
    DesktopError,
    Labels,
    Lack,
    PlaceOfTyping,
    Target,
    TextField,
    Window,
    Windows,
    unpressed,
)
from slukh.desktop.screen.installed import Installed, Program
from slukh.desktop.screen.names import crowded_out, key, meanings, names_of, sayable
from slukh.runtime.messages import tr
from slukh.text.places import quote
from slukh.vocabulary.definition import LABELS, PROGRAMS, WINDOWS

_Thing = TypeVar("_Thing")

TITLE_PARTS = 4
# Where no label can be read, these are still heard, so that asking for one gets the reason.
USUAL_LABELS = ("ОК", "окей", "Отмена", "Сохранить", "Открыть", "Закрыть", "Далее", "Файл")

log = logging.getLogger(__name__)


class Screen:
    """The programs, windows and labels of this desktop, by the names that may be said for them.

    Any thread may call its methods. What this desktop lacks raises `DesktopError`.
    """

    def __init__(self) -> None:
        self._installed = Installed()
        self._lock = threading.RLock()
        self._opened: Windows | None = None
        self._reader: Labels | None = None
        self._may_switch_on = False
        self._is_crowded = False

    def switch_accessibility_on(self) -> None:
        """Have the desktop's accessibility switched on, the next time that labels are read."""
        self._may_switch_on = True

    def lacks(self) -> Iterator[Lack]:
        """What will not work because windows cannot be listed or labels cannot be read."""
        try:
            self.windows()
        except DesktopError as error:
            yield Lack(("focus", "numbers"), tr("Windows cannot be named: {error}", error=error))
        try:
            self._labels.app()
        except DesktopError as error:
            yield Lack(
                ("press", "pick", "numbers"), tr("Labels cannot be read: {error}", error=error)
            )

    def watch(self, on_change: Callable[[], object]) -> None:
        """Call `on_change` from another thread when the windows change, if they can be listed."""
        with suppress(DesktopError), self._lock:
            self._windows.watch(on_change)

    def windows(self) -> list[Window]:
        """The open windows, the last used first."""
        with self._lock:
            return self._windows.windows()

    def focused(self) -> Window | None:
        """The window that has the focus; None if none has, or if windows cannot be listed."""
        with suppress(DesktopError):
            return next((window for window in self.windows() if window.is_focused), None)
        return None

    def app(self) -> frozenset[str]:
        """The names of the program that has the focus, in lower case; empty if it is unknown."""
        with suppress(DesktopError):
            return frozenset[str]().union(*(w.classes for w in self.windows() if w.is_focused))
        with suppress(DesktopError):
            return self._labels.app()
        return frozenset()

    def names(self, source: str, never: Iterable[str]) -> dict[str, str]:
        """What may be said for a slot that is supplied from here, and the value of each."""
        each: list[tuple[str, ...]]
        try:
            if source == PROGRAMS:
                each = list(self._installed.programs().values())
            elif source == WINDOWS:
                each = list(self._named(self.windows()).values())
            else:
                each = [names_of(target.label) for target in self.targets()]
        except DesktopError:
            return self.names(PROGRAMS, never) if source == WINDOWS else meanings((), USUAL_LABELS)
        heard = sayable(each, never)
        if source == LABELS:
            self._tell_of_crowding(len(each), crowded_out(each, heard))
        # A label has one text, and so no name in another script.
        return meanings(() if source == LABELS else each, heard)

    def program(self, name: str) -> Program:
        """The installed program that goes by a spoken name; `DesktopError` if none does."""
        if found := _called(name, self._installed.programs()):
            return found[0]
        raise DesktopError(tr("no program is called {name}.", name=quote(name)))

    def focus(self, name: str) -> None:
        """Give the focus to the window that goes by a spoken name.

        Of several windows, it takes the last used; if that has the focus, the least lately used.
        """
        found = self.named(name, self.windows())
        with self.managing() as manager:
            manager.focus(found[-1] if found[0].is_focused else found[0])

    def named(self, name: str, windows: list[Window]) -> list[Window]:
        """Those of some windows that go by a spoken name; `DesktopError` if none does."""
        if found := _called(name, self._named(windows), prefers_first=False):
            return found
        raise DesktopError(tr("no window is called {name}.", name=quote(name)))

    @contextmanager
    def managing(self) -> Iterator[Windows]:
        """The window manager's back end, which no other thread uses during the block."""
        with self._lock:
            yield self._windows

    def targets(self, name: str | None = None) -> list[Target]:
        """What can be pressed in the focused window: all of it, or what goes by `name`."""
        targets = self._labels.targets(self.focused())
        return targets if name is None else _called(name, {t: names_of(t.label) for t in targets})

    def placed(self, targets: list[Target]) -> dict[Target, Rect]:
        """The targets that have a size, with their rectangles, in the order of reading.

        What is described twice in one place counts once.
        """
        window = next((window for window in self.windows() if window.is_focused), None)
        if window and window.is_apart and not window.place.width:
            raise DesktopError(tr("this desktop does not say where the window is. Use the grid."))
        places = self._labels.places(targets, window) if window else []
        found: dict[Rect, Target] = {}
        for target, place in zip(targets, places, strict=False):
            if place.width and place.height:
                found.setdefault(place, target)
        ordered = sorted(found, key=lambda place: (place.y, place.x))
        return {found[place]: place for place in ordered}

    def press(self, target: Target, click_at: Callable[[Point], object]) -> None:
        """Activate a target. `click_at` serves where its program has no action."""

        def click() -> None:
            if not (placed := self.placed([target])):
                raise DesktopError(unpressed())
            click_at(placed[target].centre)

        self._labels.press(target, click)

    def pick(self, target: Target) -> None:
        """Select a row or a file, without opening it."""
        if not self._labels.pick(target):
            raise DesktopError(tr("the program will not select it, so nothing was changed."))

    def place_of_typing(self) -> PlaceOfTyping:
        """What has the focus, as far as its program says."""
        with suppress(DesktopError):
            return self._labels.place_of_typing(self.focused())
        return ""

    def text_field(self) -> TextField | None:
        """The field that has the focus; None if there is none that its program describes."""
        with suppress(DesktopError):
            return self._labels.text_field(self.focused())
        return None

    def close(self) -> None:
        """Close the connections to the window manager and to the programs."""
        with self._lock:
            if self._opened:
                self._opened.close()
            if self._reader:
                self._reader.close()
            self._opened = self._reader = None

    def _tell_of_crowding(self, read: int, unheard: int) -> None:
        """Log that the window has more labels than can be read or listened for.

        It does so once, until the labels fit again, because a window is read over and over.
        """
        is_cut = read >= MOST_TARGETS
        if is_cut and not self._is_crowded:
            message = tr(
                "only the first {most:,} things in this window are read. Use the grid.",
                most=MOST_TARGETS,
            )
            log.info("%s", message)
        if unheard and not self._is_crowded:
            message = tr(
                "this window has too many labels: {count:,} are not listened for. Use the grid.",
                count=unheard,
            )
            log.info("%s", message)
        self._is_crowded = is_cut or unheard > 0

    @property
    def _windows(self) -> Windows:
        self._opened = self._opened or open_windows(lambda: self._labels)
        return self._opened

    @property
    def _labels(self) -> Labels:
        with self._lock:
            self._reader = self._reader or open_labels(lambda: self._may_switch_on)
            return self._reader

    def _named(self, windows: list[Window]) -> dict[Window, tuple[str, ...]]:
        programs = self._installed.programs().items()
        return {
            window: (
                *(
                    name
                    for one, names in programs
                    if one.classes & window.classes
                    for name in names
                ),
                *names_of(window.title, TITLE_PARTS),
                *(
                    name
                    for kind in sorted(window.classes)
                    for name in names_of(kind.split(".")[-1])
                ),
            )
            for window in windows
        }


def _called(
    name: str, things: dict[_Thing, tuple[str, ...]], *, prefers_first: bool = True
) -> list[_Thing]:
    """The things whose first name is `name`; failing that, those that have it at all."""
    wanted = key(name)
    found = [thing for thing, names in things.items() if wanted in map(key, names)]
    exact = [thing for thing in found if prefers_first and key(things[thing][0]) == wanted]
    return exact or found
