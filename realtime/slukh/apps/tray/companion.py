"""Ties the recognizer and the desktop to the tray, the overlay and the first run."""

import logging
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QMenu, QSystemTrayIcon

from slukh import Command, Event, InputError, Recognizer, Status
from slukh.apps.tray import autostart, offer
from slukh.apps.tray.captions import Caption, caption_of, notice, of_sleep, standing_caption
from slukh.apps.tray.chimes import Chimes
from slukh.apps.tray.floor import Floor
from slukh.apps.tray.formulas import Formulas
from slukh.apps.tray.hearing import Hearing
from slukh.apps.tray.icon import STATE_NAMES, State, icon_of
from slukh.apps.tray.menu import fill_menu
from slukh.apps.tray.menu_entry import is_in_menu, put_in_menu
from slukh.apps.tray.microphones import MicrophoneChoice
from slukh.apps.tray.offer import Offer
from slukh.apps.tray.overlay import Overlay
from slukh.apps.tray.own_file import OwnFile
from slukh.apps.tray.preferences import Preferences
from slukh.apps.tray.requests import carry_out
from slukh.apps.tray.spoken_menu import SpokenMenu
from slukh.apps.tray.teaching import Teaching
from slukh.apps.tray.welcome import AGREE, CONSENT, MICROPHONE, PHRASES, Welcome
from slukh.desktop.drawing.canvas import Canvas
from slukh.desktop.driving import Driver
from slukh.recognition.dialog_state import Dialog
from slukh.runtime.messages import tr
from slukh.text.output import capitalized
from slukh.transcription.choosing import LARGE, lack_of
from slukh.units import Samples
from slukh.vocabulary.definition import SLEEP

POLL_MS = 1_000
# The commands of a chain come within this time of one another.
BREATH_S = 0.1

log = logging.getLogger(__name__)


class Companion(QObject):
    """The tray app's controller, which implements the menu's `Controls`.

    It lives on the toolkit's thread. Any thread may call `type` and `tell`.
    """

    _heard = Signal(object)
    _audio = Signal(object, int)
    _told = Signal(str, bool)
    _asked = Signal(str)
    _requested = Signal(str)
    _passed = Signal()

    def __init__(
        self,
        recognizer: Recognizer,
        dialog: Dialog,
        preferences: Preferences,
        *,
        device: str | None,
        commands: Path | None,
        options: Sequence[str],
        is_held: Callable[[], bool] | None,
        report: Callable[[Event], object],
        text_model: str | None,
    ) -> None:
        """Build the tray, the overlay and the driver. Nothing is heard until `start`.

        `commands` is a file to listen for, if it loads. `options` are those for a start at login.
        """
        super().__init__()
        self.recognizer, self._dialog = recognizer, dialog
        self.state: State = "listening"
        self.hearing = Hearing(recognizer, device, self._on_event, self._on_audio)
        self.overlay, self.menu, self._canvas = Overlay(), QMenu(), Canvas()
        self._menu_canvas = Canvas()
        self.welcome: Welcome | None = None
        self.offer: Offer | None = None
        self._text_model, self._has_offered = text_model, False
        self.preferences, self._options = preferences, options
        self._is_held, self._report = is_held, report
        self.own_file = OwnFile(recognizer, commands)
        self.microphones = MicrophoneChoice(
            self.hearing, lambda name: self.remember(microphone=name)
        )
        self.formulas = Formulas()
        self._floor, self._chimes = Floor(recognizer), Chimes()
        self._floor.taken.connect(self._clear)
        self._active_at = time.monotonic()
        self._breath: list[Event] = []
        self._breath_at = 0.0
        self._driver = Driver(
            acts=preferences.has_agreed,
            live=True,
            paint=self._canvas.paint,
            ask=self._asked.emit,
            control=self._requested.emit,
        )
        self._tray, self._timer = QSystemTrayIcon(), QTimer(self, interval=POLL_MS)
        self._tray.setContextMenu(self.menu)
        self.menu.aboutToShow.connect(lambda: fill_menu(self.menu, self))
        self._timer.timeout.connect(self._poll)
        self._heard.connect(self._show_event)
        self._audio.connect(self._show_audio)
        self._passed.connect(self._poll, Qt.ConnectionType.BlockingQueuedConnection)
        self._told.connect(self._show_notice)
        self._asked.connect(self._name_the_window)
        self._requested.connect(lambda request: carry_out(request, self))

    @property
    def acts(self) -> bool:
        return self._driver.acts

    @property
    def can_sleep(self) -> bool:
        return SLEEP in self.recognizer.vocabulary.commands

    @property
    def can_install(self) -> bool:
        return self._text_model == LARGE and bool(lack_of(LARGE)) and self.offer is None

    def start(self) -> None:
        """Start listening and show the icon; open the first run if the user has not yet agreed."""
        self.overlay.say(
            Caption(tr("Listening"), tr("Say «{phrase}»", phrase=PHRASES[0]), seconds=4)
        )
        self.own_file.load()
        if self.acts:
            self._warn_of_lacks()
        else:
            self._greet(CONSENT if self.preferences.has_practised else MICROPHONE)
        self._driver.attach(self._dialog)
        self.hearing.start()
        self._show_state(self.state)
        self._tray.show()
        self._timer.start()

    def close(self) -> None:
        """Stop listening and acting, and remove the icon."""
        self.formulas.stop()
        self.hearing.close()
        self._driver.close()
        self._tray.hide()

    def type(self, text: str) -> None:
        """Handle written words as if they had been said, once those before them are done."""
        if threading.current_thread() is not threading.main_thread():
            self._driver.wait()
            self._passed.emit()
        for event in self._driver.type(text, lambda: self.hearing.time):
            self._on_event(event)

    def tell(self, text: str, *, is_trouble: bool) -> None:
        """Show a notice on the overlay, or in the first run's dialog if that is open."""
        self._told.emit(text, is_trouble)

    def toggle_sleep(self) -> None:
        self.recognizer.asleep = not self.recognizer.asleep
        self._driver.rest()
        self._poll()

    def toggle_acting(self) -> None:
        if self.preferences.has_agreed:
            self._driver.allow(not self.acts)
            self._poll()
        else:
            self._greet(CONSENT)

    def allow(self, acts: bool) -> None:
        self.remember(has_agreed=acts)
        self._driver.allow(acts)
        self._poll()

    def choose_sensitivity(self, value: float) -> None:
        self.recognizer.sensitivity = value
        self.remember(sensitivity=value)

    def open_menu(self) -> None:
        fill_menu(menu := QMenu(), self, is_spoken=True)
        SpokenMenu(menu, self._floor, self._menu_canvas.paint)

    def teach(self, request: str) -> None:
        if request == "learn" and (lack := lack_of(self._text_model)):
            log.warning("%s", lack)
            self.offer_transcriber()
            return
        facts = self.own_file.path, self._dialog.state, self._floor, self._prompt, self.overlay.say
        try:
            (Teaching(*facts).learn if request == "learn" else Teaching(*facts).forget)()
        except InputError as error:
            log.warning("%s", error)

    def toggle_autostart(self) -> None:
        with _saving():
            autostart.start_at_login(not autostart.starts_at_login(), self._options)

    def toggle_menu_entry(self) -> None:
        with _saving():
            put_in_menu(not is_in_menu(), self._options)

    def practise(self) -> None:
        self._greet(MICROPHONE)

    def offer_transcriber(self) -> None:
        if self.welcome or not self.can_install:
            return
        self.offer, self._has_offered = Offer(), True
        self._floor.take(self.offer, offer.PHRASES)
        self.offer.answered.connect(self._listen_again)
        self.offer.ended.connect(self._end_installing)
        self.offer.show()

    def _end_installing(self, failure: str) -> None:
        self.offer = None
        self.tell(failure or tr("Dictation is ready. Say «диктовка»."), is_trouble=bool(failure))

    def _clear(self) -> None:
        self._driver.rest()
        self.overlay.clear()

    def _prompt(self, caption: Caption | None) -> None:
        self.overlay.clear()
        self.overlay.stand(caption)

    def _listen_again(self) -> None:
        if self.offer:
            self._floor.give_back(self.offer)
            self.offer = self.offer if self.offer.is_installing else None

    def _on_event(self, event: Event) -> None:
        # Its caption goes first, since the driver may have something to add to it.
        self._heard.emit(event)
        if self.preferences.has_sounds:
            self._chimes.ring(event)
        self._driver.submit(event)
        self._report(event)

    def _on_audio(self, samples: Samples, status: Status) -> None:
        is_let_go = bool(self._is_held and not self._is_held())
        self.recognizer.muted = self._chimes.is_audible or is_let_go or self.formulas.is_running
        self._driver.hear(status.state)
        if self.welcome:
            self._audio.emit(samples, self.recognizer.sample_rate)

    def _show_event(self, event: Event) -> None:
        if isinstance(event, Command):
            self.microphones.hear_command()
            self._active_at = time.monotonic()
        if self._floor.asker:
            self._floor.asker.hear(event)
            return
        if getattr(event, "reason", None) == "no_transcriber" and not self._has_offered:
            self.offer_transcriber()
        is_chained = time.monotonic() - self._breath_at < BREATH_S
        self._breath, self._breath_at = [*self._breath * is_chained, event], time.monotonic()
        caption = caption_of(self._breath, self._dialog.state, acts=self.acts)
        # A question stays open through speech that is rejected.
        if caption and (isinstance(event, Command) or not self.overlay.is_asking):
            self.overlay.say(caption)
        self._poll()

    def _name_the_window(self, question: str) -> None:
        if self.overlay.caption and self.overlay.is_asking:
            self.overlay.say(replace(self.overlay.caption, title=question))

    def _show_audio(self, samples: Samples, rate: int) -> None:
        if self.welcome:
            self.welcome.hear_audio(samples, rate)

    def _show_notice(self, text: str, is_trouble: bool) -> None:
        if self.welcome:
            self.welcome.tell(capitalized(text))
        elif not self.overlay.is_asking:
            shown = self.overlay.caption
            about = shown.title if shown and shown.tone == "good" and self._breath else ""
            self.overlay.say(notice(text, about, is_trouble=is_trouble))

    def _poll(self) -> None:
        self._sleep_if_idle()
        dialog = self._dialog.state
        standing = standing_caption(dialog, self.hearing.time)
        if standing != self.overlay.standing and not self._floor.asker:
            self.overlay.stand(standing)
        is_dictating = dialog.is_dictating or self.formulas.is_running
        state: State = "dictating" if is_dictating else "listening"
        state = state if self.acts or self.welcome else "watching"
        state = "asleep" if dialog.asleep else state
        state = state if self.hearing.has_microphone or dialog.is_dictating else "deaf"
        if state != self.state:
            self._show_state(state)
        if not self._floor.asker:
            self.own_file.load()

    def _sleep_if_idle(self) -> None:
        if self.recognizer.asleep or not self.can_sleep or self.formulas.is_running:
            self._active_at = time.monotonic()
        elif 0 < 60 * self.preferences.idle_minutes < time.monotonic() - self._active_at:
            self.recognizer.asleep = True
            self._driver.rest()
            self.overlay.say(of_sleep(self._dialog.state))

    def _show_state(self, state: State) -> None:
        self.state = state
        self._tray.setIcon(icon_of(state))
        self._tray.setToolTip(f"Slukh: {tr(STATE_NAMES[state])}")
        QApplication.setWindowIcon(icon_of("listening"))
        if not self.menu.isVisible():
            fill_menu(self.menu, self)

    def _greet(self, step: int) -> None:
        """Open the first run's dialog at a step, and listen only for its phrases."""
        if self.welcome is None:
            self.welcome = Welcome(self.hearing, self.microphones.choose, step)
            self._floor.take(self.welcome, PHRASES, lapses=False)
            self.welcome.practised.connect(lambda: self.remember(has_practised=True))
            self.welcome.finished.connect(self._end_greeting)
        self.welcome.show()
        self.welcome.activateWindow()

    def _end_greeting(self, has_agreed: int) -> None:
        welcome, self.welcome = self.welcome, None
        if welcome:
            self._floor.give_back(welcome)
            if welcome.is_asking:
                self.allow(bool(has_agreed))
            if has_agreed and welcome.wants_entry and not is_in_menu():
                self.toggle_menu_entry()
            welcome.deleteLater()
        title = tr(STATE_NAMES["listening" if self.acts else "watching"])
        hint = tr("Say «{phrase}»", phrase=PHRASES[0] if self.acts else AGREE)
        self.overlay.say(Caption(title, hint, seconds=4))
        self._poll()
        if self.acts:
            self._warn_of_lacks()

    def _warn_of_lacks(self) -> None:
        if lacks := self._driver.prepare([self.recognizer.vocabulary]):
            log.warning("%s", " ".join(lacks))

    def remember(self, **changes: Any) -> None:
        self.preferences = replace(self.preferences, **changes)
        with _saving():
            self.preferences.save()


@contextmanager
def _saving() -> Iterator[None]:
    """A block whose failure to save something is only a warning."""
    try:
        yield
    except OSError as error:
        log.warning(tr("it could not be saved: {error}", error=error))
