"""The tray's menu, opened and answered by voice. It needs no tray, which GNOME lacks."""

from collections.abc import Callable

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from slukh import Command, Event, Vocabulary
from slukh.apps.tray.floor import Floor
from slukh.desktop.drawing.pictures import BLANK, Picture
from slukh.desktop.screen.names import key, names_of, sayable
from slukh.graph.outlines import Section
from slukh.runtime.messages import tr

_PHRASES = {
    "commands": {
        "number": "[номер] {1..99:number}",
        "name": "[нажми|выбери] {item}",
        "cancel": ["отмена", "стоп", "закрой меню"],
    },
    "slots": {"item": {"supplied": True, "inflect": False}},
}


class SpokenMenu:
    """An `Asker` that lists a menu's items with numbers, and takes a number or a name."""

    def __init__(self, menu: QMenu, floor: Floor, paint: Callable[[Picture], object]) -> None:
        self._floor, self._paint = floor, paint
        self._inner = {one.menuAction(): one for one in menu.findChildren(QMenu)}
        self._menu, self._items = menu, list[QAction]()
        self._open(menu)

    def hear(self, event: Event) -> None:
        if not isinstance(event, Command):
            return
        if event.command == "cancel":
            self.reject()
        for number, item in enumerate(self._items, 1):
            is_named = key(str(event.slots.get("item"))) in map(key, names_of(item.text()))
            if is_named or event.slots.get("number") == number:
                self._choose(item)
                return

    def reject(self) -> None:
        self._paint(BLANK)
        self._floor.give_back(self)

    def _choose(self, item: QAction) -> None:
        if item in self._inner:
            self._open(self._inner[item])
        else:
            self.reject()
            item.trigger()

    def _open(self, menu: QMenu) -> None:
        self._items = [item for item in menu.actions() if item.text() and item.isEnabled()]
        names = sayable([names_of(item.text()) for item in self._items])
        self._floor.take(self, Vocabulary(_PHRASES).with_values("item", names))
        lines = [
            f"{number}. {item.text().replace('&&', '&')}{' ✓' * item.isChecked()}"
            for number, item in enumerate(self._items, 1)
        ]
        title = tr("Say a number, or «отмена»")
        self._paint(Picture(sections=[Section(title, lines)]))
