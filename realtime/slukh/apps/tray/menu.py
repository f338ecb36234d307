"""The tray's menu. It is made anew whenever it opens."""

from collections.abc import Callable
from functools import partial
from typing import Any, Protocol

from PySide6.QtWidgets import QApplication, QMenu

from slukh import Recognizer
from slukh.apps.tray.autostart import starts_at_login
from slukh.apps.tray.formulas import Formulas
from slukh.apps.tray.hearing import Hearing
from slukh.apps.tray.icon import STATE_NAMES, State
from slukh.apps.tray.menu_entry import can_be_in_menu, is_in_menu
from slukh.apps.tray.microphones import MicrophoneChoice
from slukh.apps.tray.own_file import OwnFile
from slukh.apps.tray.preferences import Preferences
from slukh.runtime.messages import noted, tr

SENSITIVITIES = {
    0.15: noted("Very strict"),
    0.3: noted("Strict"),
    0.5: noted("Usual"),
    0.7: noted("Keen"),
    0.85: noted("Very keen"),
}
IDLE_MINUTES = (0, 2, 5, 15, 30)


class Controls(Protocol):
    """What the tray's menu reads and calls."""

    recognizer: Recognizer
    hearing: Hearing
    microphones: MicrophoneChoice
    own_file: OwnFile
    formulas: Formulas
    state: State
    preferences: Preferences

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

    def toggle_menu_entry(self) -> None:
        """Add or remove Slukh's entry in the desktop's menu."""

    def choose_sensitivity(self, value: float) -> None:
        """Set the recognizer's sensitivity, from 0 to 1, and remember it."""

    def remember(self, **changes: Any) -> None:
        """Change some of the preferences, and save them."""

    def open_menu(self) -> None:
        """Show the menu, and take a choice by voice."""

    def teach(self, request: str) -> None:
        """Ask for a command to `learn` or to `forget`."""

    def practise(self) -> None:
        """Open the first run's dialog at the check of the microphone."""


def fill_menu(menu: QMenu, companion: Controls, *, is_spoken: bool = False) -> None:
    """Replace the menu's items by ones that show the present state of `companion`.

    A microphone that is chosen by voice is only tried, since a dead one could not be left.
    """
    for inner in menu.findChildren(QMenu):
        inner.deleteLater()
    menu.clear()
    recognizer, hearing, choice = companion.recognizer, companion.hearing, companion.microphones
    menu.addAction(tr(STATE_NAMES[companion.state])).setEnabled(False)
    if companion.can_sleep:
        _add(menu, tr("Sleep"), companion.toggle_sleep, recognizer.asleep)
    _add(menu, tr("Carry commands out"), companion.toggle_acting, companion.acts)
    menu.addSeparator()

    microphones = menu.addMenu(tr("Microphone"))
    for name in (None, *hearing.devices):
        choose = partial(choice.try_out if is_spoken else choice.choose, name)
        # To Qt, one ampersand marks a hot key.
        text = name.replace("&", "&&") if name else tr("The system's usual one")
        _add(microphones, text, choose, name == hearing.device)
    microphones.addSeparator()
    _add(microphones, tr("Look for others"), partial(hearing.use, hearing.device))
    if recognizer.sensitivity is not None:
        levels = menu.addMenu(tr("Sensitivity"))
        for value in sorted({*SENSITIVITIES, recognizer.sensitivity}):
            choose = partial(companion.choose_sensitivity, value)
            _add(levels, name_of_sensitivity(value), choose, value == recognizer.sensitivity)
    _add_options(menu, companion)
    formulas = companion.formulas
    toggle = formulas.stop if formulas.is_running else partial(formulas.start, hearing.device)
    _add(menu, tr("Dictate a solution"), toggle, formulas.is_running)
    _add(menu, tr("My commands…"), companion.own_file.edit)
    if companion.can_install:
        _add(menu, tr("Install dictation…"), companion.offer_transcriber)
    _add(menu, tr("Start at login"), companion.toggle_autostart, starts_at_login())
    if can_be_in_menu():
        _add(menu, tr("In the menu of programs"), companion.toggle_menu_entry, is_in_menu())
    _add(menu, tr("Check the microphone and practise…"), companion.practise)
    menu.addSeparator()
    _add(menu, tr("Quit"), QApplication.quit)


def name_of_sensitivity(value: float) -> str:
    """A level's name, or the number itself if it is none of the menu's."""
    return tr(SENSITIVITIES[value]) if value in SENSITIVITIES else f"{value:.2f}"


def _add_options(menu: QMenu, companion: Controls) -> None:
    now = companion.preferences
    toggle = partial(companion.remember, has_sounds=not now.has_sounds)
    _add(menu, tr("Sounds"), toggle, now.has_sounds)
    if companion.can_sleep:
        times = menu.addMenu(tr("Sleep when idle"))
        for minutes in sorted({*IDLE_MINUTES, now.idle_minutes}):
            text = tr("After {minutes} min", minutes=minutes) if minutes else tr("Never")
            choose = partial(companion.remember, idle_minutes=minutes)
            _add(times, text, choose, minutes == now.idle_minutes)


def _add(menu: QMenu, text: str, do: Callable[[], object], is_checked: bool | None = None) -> None:
    action = menu.addAction(text)
    action.setCheckable(is_checked is not None)
    action.setChecked(bool(is_checked))
    action.triggered.connect(lambda _checked=False: do())
