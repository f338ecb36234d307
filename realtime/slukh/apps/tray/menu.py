"""The tray's menu. It is made anew whenever it opens."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from PySide6.QtWidgets import QApplication, QMenu

from slukh import Recognizer
from slukh.apps.tray.autostart import starts_at_login
from slukh.apps.tray.hearing import Hearing
from slukh.apps.tray.icon import STATE_NAMES, State
from slukh.runtime.messages import noted, tr

SENSITIVITIES = {
    0.15: noted("Very strict"),
    0.3: noted("Strict"),
    0.5: noted("Usual"),
    0.7: noted("Keen"),
    0.85: noted("Very keen"),
}


class Controls(Protocol):
    """What the tray's menu reads and calls."""

    recognizer: Recognizer
    hearing: Hearing
    state: State

    @property
    def acts(self) -> bool:
        """Whether commands are carried out, and not only shown."""

    @property
    def can_sleep(self) -> bool:
        """Whether the vocabulary has a phrase for going to sleep."""

    @property
    def can_install(self) -> bool:
        """Whether the transcriber is missing, and is one that the app can install."""

    def offer_transcriber(self) -> None:
        """Ask whether to install the transcriber."""

    def toggle_sleep(self) -> None:
        """Put the recognizer to sleep, or wake it."""

    def toggle_acting(self) -> None:
        """Switch the carrying out of commands on or off; ask for consent if there is none yet."""

    def allow(self, acts: bool) -> None:
        """Give or take back the consent to commands being carried out, and remember that."""

    def tell(self, text: str, *, is_trouble: bool) -> None:
        """Show a notice."""

    def toggle_autostart(self) -> None:
        """Add or remove the entry that starts Slukh at login."""

    def choose_microphone(self, name: str | None) -> None:
        """Switch to a microphone, None for the system's default, and remember the choice."""

    def try_microphone(self, name: str | None) -> None:
        """Switch to a microphone, and back again unless a command comes through it soon."""

    def choose_sensitivity(self, value: float) -> None:
        """Set the recognizer's sensitivity, from 0 to 1, and remember it."""

    def edit_commands(self) -> None:
        """Open the vocabulary's file in the system's editor."""

    def practise(self) -> None:
        """Open the first run's dialog at the check of the microphone."""


def fill_menu(menu: QMenu, companion: Controls) -> None:
    """Replace the menu's items by ones that show the present state of `companion`."""
    for inner in menu.findChildren(QMenu):
        inner.deleteLater()
    menu.clear()
    recognizer, hearing = companion.recognizer, companion.hearing
    menu.addAction(tr(STATE_NAMES[companion.state])).setEnabled(False)
    if companion.can_sleep:
        _add(menu, tr("Sleep"), companion.toggle_sleep, recognizer.asleep)
    _add(menu, tr("Carry commands out"), companion.toggle_acting, companion.acts)
    menu.addSeparator()

    microphones = menu.addMenu(tr("Microphone"))
    for name in (None, *hearing.devices):
        choose = partial(companion.choose_microphone, name)
        # To Qt, one ampersand marks a hot key.
        text = name.replace("&", "&&") if name else tr("The system's usual one")
        _add(microphones, text, choose, name == hearing.device)
    microphones.addSeparator()
    _add(microphones, tr("Look for others"), partial(hearing.use, hearing.device))
    if recognizer.sensitivity is not None:
        levels = menu.addMenu(tr("Sensitivity"))
        for value in sorted({*SENSITIVITIES, recognizer.sensitivity}):
            text = f"{value:.2f}  {tr(SENSITIVITIES.get(value, ''))}".strip()
            choose = partial(companion.choose_sensitivity, value)
            _add(levels, text, choose, value == recognizer.sensitivity)
    _add(menu, tr("My commands…"), companion.edit_commands)
    if companion.can_install:
        _add(menu, tr("Install dictation…"), companion.offer_transcriber)
    _add(menu, tr("Start at login"), companion.toggle_autostart, starts_at_login())
    _add(menu, tr("Check the microphone and practise…"), companion.practise)
    menu.addSeparator()
    _add(menu, tr("Quit"), QApplication.quit)


def _add(menu: QMenu, text: str, do: Callable[[], object], is_checked: bool | None = None) -> None:
    action = menu.addAction(text)
    action.setCheckable(is_checked is not None)
    action.setChecked(bool(is_checked))
    action.triggered.connect(lambda _checked=False: do())
