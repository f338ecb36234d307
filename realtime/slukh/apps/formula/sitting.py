"""Joins a source of words to the terminal, the page and the outputs."""

import os
import signal
import sys
import threading
import time
import webbrowser
from contextlib import suppress
from functools import cached_property, partial
from typing import Self

import slukh
from slukh.apps.formula.dictation import Dictation, View
from slukh.apps.formula.hearing import Hearing
from slukh.apps.formula.language import Language
from slukh.apps.formula.outputs import Outputs
from slukh.apps.formula.plain_text import to_text
from slukh.apps.formula.preview import Preview
from slukh.apps.terminal.display import sign_of_life
from slukh.apps.terminal.recordings import recognize_file
from slukh.apps.terminal.status import complain
from slukh.text.output import printable


class Sitting:
    """However it ends, the formula in progress is written out too."""

    def __init__(self, language: Language, outputs: Outputs, *, preview: bool) -> None:
        self._language = language
        self._outputs = outputs
        self._dictation = Dictation(language, outputs.emit)
        self._preview = Preview(outputs.write) if preview else None

    def __enter__(self) -> Self:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        if self._preview:
            self._preview.show(self._dictation.view())
            complain(f"the preview is at {self._preview.url}")
            # With no desktop, Python would start a text browser in this terminal.
            if sys.platform != "linux" or os.getenv("DISPLAY") or os.getenv("WAYLAND_DISPLAY"):
                opener = threading.Thread(
                    target=webbrowser.open, args=(self._preview.entrance(),), daemon=True
                )
                opener.start()
        return self

    def __exit__(self, *_: object) -> None:
        if unfinished := self._dictation.editor.finish():
            self._outputs.emit(unfinished, wanted=False)
        self._outputs.close()
        if self._preview:
            self._preview.close()

    def read(self, words: list[str]) -> None:
        self._show(self._dictation.say(words))
        self._conclude()

    def hear_file(
        self, name: str, rate: int | None, settings: slukh.Settings, speaker: str | None
    ) -> None:
        make = partial(slukh.Recognizer, self._vocabulary(), settings=settings, speaker=speaker)
        recognize_file(name, rate, make, self._follow)
        self._conclude()

    def listen(self, device: str | None, settings: slukh.Settings, speaker: str | None) -> None:
        vocabulary = self._vocabulary()
        with (
            suppress(KeyboardInterrupt),
            sign_of_life() as meter,
            slukh.listen(
                vocabulary, device=device, settings=settings, speaker=speaker, on_audio=meter
            ) as events,
        ):
            for event in events:
                self._follow(event, events.recognizer)

    @cached_property
    def _hearing(self) -> Hearing:
        return Hearing(self._language)

    def _vocabulary(self) -> "slukh.Vocabulary":
        return self._hearing.vocabulary(self._dictation.editor)

    def _follow(self, event: slukh.Event, recognizer: "slukh.Recognizer") -> None:
        view = self._dictation.hear(event)
        recognizer.vocabulary = self._vocabulary()
        if view.heard:
            print(
                printable(f"{to_text(view.formula, marks=True)}    «{view.heard}»"), file=sys.stderr
            )
        self._show(view)

    def _show(self, view: View) -> None:
        for note in view.notes:
            complain(note)
        if self._preview:
            self._preview.show(view)

    def _conclude(self) -> None:
        """The words have run out, which stands for «готово». The page stays until Ctrl-C."""
        editor = self._dictation.editor
        if editor.pending:
            complain(f"«{' '.join(editor.pending)}» was left unfinished.")
        if formula := editor.finish():
            self._outputs.emit(formula)
        if self._preview:
            complain("Ctrl-C closes the preview.")
            with suppress(KeyboardInterrupt):
                while True:
                    time.sleep(60)
