"""Each kind of action, as steps on the desktop."""

import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from slukh.actions.arguments import check_arguments
from slukh.actions.keys import parse_chord
from slukh.desktop import programs
from slukh.desktop.choosing import open_desktop
from slukh.desktop.drawing.pictures import Picture
from slukh.desktop.geometry import Point
from slukh.desktop.holding import HeldModifiers
from slukh.desktop.managing import manage
from slukh.desktop.marking import Marks
from slukh.desktop.pointing import Pointer
from slukh.desktop.protocol import Desktop, DesktopError
from slukh.desktop.screen.screen import Screen
from slukh.desktop.writing.editor import Editor
from slukh.events import Action
from slukh.graph.outlines import Section
from slukh.runtime.messages import tr

# Text is typed in pieces, so that Ctrl-C can come between them.
TYPED_AT_ONCE = 200

Step = Callable[[], object]


class ActionExecutor:
    """Turns actions into calls on the keyboard, the pointer, the screen and programs.

    Make it on the main thread. After that, one thread at a time may use it. `control` carries
    out the requests of the `slukh` action. `help_on` gives the help's first page, or a group's.
    """

    def __init__(
        self,
        screen: Screen | None = None,
        paint: Callable[[Picture], object] | None = None,
        help_on: Callable[..., Sequence[Section]] = tuple,
        control: Callable[[str], object] | None = None,
    ) -> None:
        self._control = control or _no_tray
        self.stopping = threading.Event()
        self.pointer = Pointer(lambda: self.desktop)
        self.held = HeldModifiers(lambda: self.desktop)
        self._screen, self._help = screen or Screen(), help_on
        self._editor = Editor(self._screen, lambda: self.desktop, self._type)
        self._marks = Marks(self._screen, paint, self._click_at)
        self.hide_list = self._marks.hide_help
        self._opened: Desktop | None = None
        # Programs can be run with no desktop, so its lack is an error only when it is needed.
        with suppress(DesktopError):
            self._opened = self.desktop

    @property
    def desktop(self) -> Desktop:
        """The keyboard and mouse back end; `DesktopError` if there is none to open."""
        self._opened = self._opened or open_desktop(self._screen.place_of_typing)
        return self._opened

    def steps(self, action: Action) -> list[Step]:
        """The calls that carry out an action, in order. The caller may stop between any two."""
        arguments = check_arguments(action.kind, action.arguments)
        self.held.follow(Action(action.kind, arguments))
        if (writing := self._of_writing(action.kind, arguments)) is not None:
            return writing
        if action.kind not in {"show", "wait"}:
            self._editor.lose_track()
        match action.kind, arguments:
            case "keys", _:
                return [partial(self.held.press, parse_chord(chord)) for chord in arguments]
            case "run", _:
                return [partial(programs.run, arguments)]
            case "open", [target]:
                return [partial(programs.open_target, target)]
            case "wait", [seconds]:
                return [partial(self.stopping.wait, float(seconds))]
            case "hold", _:
                return []
            case "layout", _:
                return [self.desktop.switch_layout]
            case "window", _:
                return [partial(manage, arguments, self._screen, lambda: self.desktop)]
            case "again", _:
                raise DesktopError(tr("there is nothing to do again."))
            case "slukh", _:
                return [partial(self._control, " ".join(arguments))]
            case "unsupported", _:
                raise DesktopError(tr("add one to the vocabulary."))
        steps = self._of_the_pointer(action.kind, arguments)
        held: list[Step] = [partial(self.held.during, step) for step in steps]
        return held or self._on_screen(action.kind, arguments)

    def rest(self) -> None:
        """End the grid, the numbers and the scrolling."""
        self.pointer.rest()
        self._marks.clear()

    def close(self) -> None:
        """Release a held button, end the drawing process, and close the back end."""
        with suppress(DesktopError):
            self.pointer.release()
        self._marks.close()
        if self._opened:
            self._opened.close()

    def _of_writing(self, kind: str, arguments: tuple[str, ...]) -> list[Step] | None:
        """The steps of an action that types or corrects text; None for any other kind."""
        editor = self._editor
        match kind, arguments:
            case "type", [text]:
                return [partial(editor.type, text)]
            case "write" | "dictate" | "verbatim", [text]:
                how = {"is_prose": kind != "write", "is_verbatim": kind == "verbatim"}
                return [partial(editor.write, text, **how)]
            case "select", [text]:
                return [partial(editor.select, text)]
            case "replace", [text]:
                return [partial(editor.replace, text)]
            case "scratch", _:
                return [editor.scratch]
            case "dictation", _:
                return []
        return None

    def _type(self, text: str) -> None:
        for first in range(0, len(text), TYPED_AT_ONCE):
            if not self.stopping.is_set():
                self.desktop.type(text[first : first + TYPED_AT_ONCE])

    def _of_the_pointer(self, kind: str, arguments: tuple[str, ...]) -> list[Step]:
        """The steps of a click, scroll or pointer action; none for any other kind."""
        pointer = self.pointer
        match kind, arguments:
            case "click", [name]:
                button, count = ("left", 2) if name == "double" else (name, 1)
                return [pointer.release, partial(self.desktop.click, button, count)]
            case "scroll", ["stop"]:
                return [self.rest]
            case "scroll", [way, "endless"]:
                return [partial(setattr, pointer, "scrolling", way)]
            case "scroll", [way, *count_]:
                return [partial(self.desktop.scroll, way, round(float(next(iter(count_), 1))))]
            case "pointer", [way, pixels]:
                return [partial(pointer.nudge, way, round(float(pixels)))]
            case "pointer", [grip]:
                grips = {one.__name__: one for one in (pointer.mark, pointer.drag, pointer.hold)}
                return [grips.get(grip, pointer.release)]
        return []

    def _on_screen(self, kind: str, arguments: tuple[str, ...]) -> list[Step]:
        """The steps of an action on the grid, numbers, labels, programs, windows or the list."""
        marks = self._marks
        match kind, arguments[0]:
            case "grid" | "numbers", "close":
                return [self.rest]
            case "grid", word:
                digits = {"open": "", "back": "0"}.get(word, word)
                return [lambda: marks.show_cells(self.pointer.narrow(digits))]
            case "numbers", "open":
                return [marks.number_all]
            case "numbers", number:
                return [partial(marks.press_number, int(number))]
            case "press" | "pick", label:
                return [partial(marks.press, label, only_selects=kind == "pick")]
            case "launch", name:
                return [partial(programs.launch, self._screen.program(name))]
            case "focus", name:
                return [partial(self._screen.focus, name)]
            case "show", "commands":
                return [lambda: marks.show_help(self._help(*arguments[1:]))]
        return [self.hide_list]

    def _click_at(self, place: Point) -> None:
        self.desktop.move(place)
        self.desktop.click("left", 1)


def _no_tray(_request: str) -> None:
    raise DesktopError(tr("that is a command of `slukh desktop`."))
