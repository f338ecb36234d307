"""The choice of a microphone, by hand or by voice."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

from slukh.apps.tray.hearing import Hearing

# A microphone that was chosen by voice and hears nothing could not be left by voice.
TRIAL_MS = 20_000


class MicrophoneChoice(QObject):
    """Switches between microphones, and has `remember` save the one that is kept.

    A name of None stands for the system's default. Use it on the toolkit's thread.
    """

    def __init__(self, hearing: Hearing, remember: Callable[[str | None], object]) -> None:
        super().__init__()
        self._hearing, self._remember, self._kept = hearing, remember, hearing.device
        self._trial = QTimer(self, interval=TRIAL_MS, singleShot=True)
        self._trial.timeout.connect(lambda: hearing.use(self._kept))

    def choose(self, name: str | None) -> None:
        """Switch to a microphone, and keep it."""
        self._hearing.use(name)
        self._keep()

    def try_out(self, name: str | None) -> None:
        """Switch to a microphone, and back again unless a command comes through it soon."""
        self._hearing.use(name)
        self._trial.start()

    def hear_command(self) -> None:
        """Keep the microphone that is on trial, if one is."""
        if self._trial.isActive():
            self._keep()

    def _keep(self) -> None:
        self._trial.stop()
        self._kept = self._hearing.device
        self._remember(self._kept)
