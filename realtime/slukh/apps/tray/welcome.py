"""The first run: the microphone, some commands, and consent. It can all be done by voice."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
)

from slukh import Command, Event
from slukh.apps.doctor.checkup import LISTEN_S, judge_audio
from slukh.apps.tray.hearing import Hearing
from slukh.apps.tray.menu_entry import can_be_in_menu, is_in_menu
from slukh.desktop.drawing.floating import label_of
from slukh.runtime.messages import noted, tr
from slukh.units import Samples

LESSONS = {
    "что можно сказать": noted("It lists the commands, by groups."),
    "сетка": noted("It draws a grid for the pointer. Digits narrow it, and «щелчок» clicks."),
    "покажи номера": noted(
        "It numbers all that can be pressed; then say a number. What has a label needs no number: "
        "say «нажми» and the label."
    ),
    "диктовка": noted(
        "It types all that you say, until «хватит». Say «точка» and «запятая» for the signs."
    ),
    "режим сна": noted("It stops all commands until you say «проснись»."),
}
AGREE, REFUSE, SKIP = "разрешаю управление", "не разрешаю", "пропустить"
PHRASES = (*LESSONS, AGREE, REFUSE, f"{REFUSE} управление", SKIP)
# Consent is given once and for good, and so must be heard well.
SURE_CONSENT = 0.85
QUIETEST_DB = 60
# What is said this soon after a step has come up was meant for the one before.
NOTICING_S = 1.5

MICROPHONE, CONSENT = 0, 1 + len(LESSONS)


class Welcome(QDialog):
    """The first run's dialog. It is accepted if the user agrees to commands being carried out."""

    practised = Signal()

    def __init__(self, hearing: Hearing, choose: Callable[[str | None], None], step: int) -> None:
        super().__init__()
        self.setWindowTitle("Slukh")
        self.setFixedWidth(640)
        self._hearing, self._step, self._audio = hearing, step, list[Samples]()
        self._title, self._text, self._ask, self._result = (label_of(n) for n in (22, 15, 26, 15))
        self._shown_at = 0.0
        self._level = QProgressBar(maximum=QUIETEST_DB, textVisible=False)
        self._devices = QComboBox()
        self._devices.setAccessibleName(tr("Microphone"))
        self._devices.activated.connect(lambda place: choose(self._devices.itemData(place)))
        self._entry = QCheckBox(tr("Put Slukh in the menu of programs too"))
        self._entry.setChecked(can_be_in_menu() and not is_in_menu())
        self._offers_entry = self._entry.isChecked()
        self._refuse, self._onward = QPushButton(tr("Not now")), QPushButton()
        self._refuse.clicked.connect(self.reject)
        self._onward.clicked.connect(self._advance)
        buttons, column = QHBoxLayout(), QVBoxLayout(self)
        buttons.addStretch()
        for button in (self._refuse, self._onward):
            button.setAutoDefault(False)
            buttons.addWidget(button)
        for part in (self._title, self._text, self._ask, self._level, self._devices, self._result):
            column.addWidget(part)
        column.addWidget(self._entry)
        column.addLayout(buttons)
        column.setSpacing(14)
        column.setContentsMargins(24, 24, 24, 18)
        self._show_step()

    @property
    def is_asking(self) -> bool:
        """Whether it is at the last step, which asks for consent."""
        return self._step == CONSENT

    @property
    def wants_entry(self) -> bool:
        """Whether the offer of an entry in the desktop's menu stands accepted."""
        return self._entry.isChecked()

    def tell(self, text: str) -> None:
        """Show a line of feedback under the step, in place of the one before."""
        self._result.setText(text)
        self.adjustSize()

    def hear_audio(self, samples: Samples, rate: int) -> None:
        """Move the level meter; at the microphone's step, judge each `LISTEN_S` of audio too."""
        peak = 20 * np.log10(float(np.abs(samples).max(initial=0)) + 1e-9)
        self._level.setValue(round(min(max(QUIETEST_DB + peak, 0), QUIETEST_DB)))
        if self._step != MICROPHONE:
            return
        self._list_devices()
        self._audio.append(samples)
        if sum(map(len, self._audio)) >= LISTEN_S * rate:
            findings, self._audio = list(judge_audio(np.concatenate(self._audio), rate)), []
            troubles = (one.text for one in findings if one.grade != "ok")
            if findings[0].grade == "ok":
                self._advance()
            self.tell("\n".join(troubles) or tr("The microphone is fine."))

    def hear(self, event: Event) -> None:
        """Take an event as the answer to this step: go on, accept, refuse, or ask again."""
        said = event.text if isinstance(event, Command) else ""
        is_late = event.start < self._shown_at + NOTICING_S
        if self.is_asking:
            if said.startswith(REFUSE):
                self.reject()
            elif said == AGREE and event.confidence >= SURE_CONSENT:
                self.accept()
            elif not is_late:
                self.tell(tr("That was not clear. Say it once more."))
        elif said == SKIP or (self._step != MICROPHONE and said == [*LESSONS][self._step - 1]):
            self._advance()
            self.tell("" if said == SKIP else tr("✓ «{phrase}» was heard.", phrase=said))
        elif self._step != MICROPHONE and not is_late:
            self.tell(tr("That was not clear. Say it once more, or say «пропустить»."))

    def _advance(self) -> None:
        if self._step == CONSENT:
            self.accept()
            return
        self._step += 1
        if self._step == CONSENT:
            self.practised.emit()
        self._show_step()

    def _show_step(self) -> None:
        self._shown_at = self._hearing.time
        if self._step == MICROPHONE:
            title = tr("The microphone")
            text = tr("Slukh listens on this computer only. No audio is stored or sent.")
            ask = tr("Say a few words")
        elif self._step == CONSENT:
            title = tr("May Slukh control this computer?")
            text = tr(
                "It will press keys, move the pointer and start programs for any voice that the "
                "microphone hears. To read buttons' labels, it switches the desktop's "
                "accessibility on. Until you agree, commands are only shown."
            )
            ask = tr("Say «{yes}» or «{no}»", yes=AGREE, no=REFUSE)
        else:
            phrase = [*LESSONS][self._step - 1]
            title = tr("Command {number} of {count}", number=self._step, count=len(LESSONS))
            text, ask = tr(LESSONS[phrase]), tr("Say «{phrase}»", phrase=phrase)
        for label, words in ((self._title, title), (self._text, text), (self._ask, ask)):
            label.setText(words)
        self._devices.setVisible(self._step == MICROPHONE)
        self._entry.setVisible(self._step == CONSENT and self._offers_entry)
        self._refuse.setVisible(self._step == CONSENT)
        self._onward.setText(tr("Allow") if self._step == CONSENT else tr("Skip"))
        self._list_devices()
        self.tell("")

    def _list_devices(self) -> None:
        names = [None, *self._hearing.devices]
        if names != [self._devices.itemData(place) for place in range(self._devices.count())]:
            self._devices.clear()
            for name in names:
                self._devices.addItem(name or tr("The system's usual one"), name)
            self._devices.setCurrentIndex(max(self._devices.findData(self._hearing.device), 0))
