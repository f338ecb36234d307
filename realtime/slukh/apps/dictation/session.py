"""Joins a source of words to the terminal, the page and the outputs."""

import os
import signal
import sys
import threading
import time
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING, Self

import slukh
from slukh.apps.dictation.keeper import Keeper
from slukh.apps.dictation.outputs import Outputs
from slukh.apps.terminal.display import sign_of_life
from slukh.apps.terminal.hangup import on_hangup
from slukh.apps.terminal.recordings import recognize_file
from slukh.apps.terminal.status import complain
from slukh.formula.dictation import Dictation, View
from slukh.formula.editing.editor import Editor
from slukh.formula.language.phrases import Language
from slukh.formula.language.tokens import Word
from slukh.formula.preview.server import Preview
from slukh.formula.preview.state import PageState, sheet_of
from slukh.formula.tree import Node, Row
from slukh.formula.writing.notation import in_notation
from slukh.formula.writing.plain_text import to_text
from slukh.runtime.messages import tr
from slukh.text.output import printable

if TYPE_CHECKING:
    from slukh.formula.listening.free_text import FreeText
    from slukh.formula.listening.network import Hearing
    from slukh.units import Samples


class Session:
    """One run of `slukh dictate`, as a context manager, for the main thread.

    However it ends, the formula in progress is written out too.
    """

    def __init__(
        self, language: Language, outputs: Outputs, keeper: Keeper, *, preview: bool
    ) -> None:
        self._language, self._outputs, self._keeper = language, outputs, keeper
        self._dictation = Dictation(language, self._emit, keeper.editor)
        self._lock = threading.RLock()
        """Guards the dictation, since the page's threads choose readings too."""
        self._can_repeat, self._has_concluded = True, False
        self._written: object = keeper.editor.draft
        self._free_text: FreeText | None = None
        self._lack = ""
        """What must be installed for free text, if anything."""
        self._page, self._preview = PageState(outputs.notation), None
        if preview:
            sheet = sheet_of(language, outputs.notation)
            self._preview = Preview(sheet, self._choose, self._converted)

    def __enter__(self) -> Self:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        if self._preview:
            self._show(self._dictation.view())
            complain(tr("the preview is at {url}", url=self._preview.url))
            # With no desktop, Python would start a text browser in this terminal.
            if sys.platform != "linux" or os.getenv("DISPLAY") or os.getenv("WAYLAND_DISPLAY"):
                opener = threading.Thread(
                    target=webbrowser.open, args=(self._preview.entrance(),), daemon=True
                )
                opener.start()
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        self._write_out(wanted=False)
        self._outputs.close()
        if self._preview:
            self._preview.close()
        if failure is None:
            self._keeper.export(self._refreshed())

    def read(self, editors: list[Editor]) -> None:
        """Output the formulas of a typed text, given the editor after each of its utterances.

        With a preview, it then blocks until Ctrl-C.
        """
        last, known = editors[-1], {*self._dictation.editor.document.lines}
        # A line that the text goes on to correct is printed once, as it ends up.
        for line in last.lines:
            if line.draft and not line.source and line not in known:
                self._emit(line.draft.reading.tree)
                self._outputs.name_the_runner_up(line.draft)
        self._dictation.editor, self._written = last, last.draft
        self._conclude()

    def hear_file(
        self, name: str, rate: int | None, settings: slukh.Settings, speaker: str | None
    ) -> None:
        """Take dictation from a recording, to its end; with a preview, then block until Ctrl-C."""
        self._can_repeat = False
        self._prepare_free_text(settings, speaker)
        make = partial(slukh.Recognizer, self._vocabulary(), settings=settings, speaker=speaker)
        recognize_file(name, rate, make, self._follow, on_audio=self._keep)
        self._conclude()

    def listen(
        self,
        device: str | None,
        settings: slukh.Settings,
        speaker: str | None,
        is_held: Callable[[], bool] | None,
    ) -> None:
        """Take dictation from a microphone until Ctrl-C or a hangup.

        `is_held` is the push-to-talk key, if there is one: the recognizer is muted while it is
        false.
        """

        def on_audio(samples: "Samples") -> None:
            if is_held:
                events.recognizer.muted = not is_held()
            self._keep(samples, events.recognizer.sample_rate)
            meter(samples)

        self._prepare_free_text(settings, speaker)
        vocabulary = self._vocabulary()
        with (
            suppress(KeyboardInterrupt),
            sign_of_life() as meter,
            slukh.listen(
                vocabulary, device=device, settings=settings, speaker=speaker, on_audio=on_audio
            ) as events,
        ):
            on_hangup(events.close)
            for event in events:
                self._follow(event, events.recognizer)
                if self._dictation.editor.has_quit:
                    break

    @cached_property
    def _hearing(self) -> "Hearing":
        # A typed text need not wait for the recognizer to load.
        from slukh.formula.listening.network import Hearing  # noqa: PLC0415

        return Hearing(self._language)

    def _prepare_free_text(self, settings: slukh.Settings, speaker: str | None) -> None:
        from slukh.formula.listening.free_text import FreeText  # noqa: PLC0415
        from slukh.transcription.choosing import lack_of, text_model_of  # noqa: PLC0415

        self._lack = lack_of(text_model_of(settings))
        self._free_text = None if self._lack else FreeText(self._language, settings, speaker)

    def _keep(self, samples: "Samples", rate: int) -> None:
        if self._free_text:
            self._free_text.keep(samples, rate)

    def _vocabulary(self) -> "slukh.Vocabulary":
        if self._free_text and self._dictation.editor.awaits_text:
            return self._free_text.alone
        return self._hearing.vocabulary(self._dictation.editor, self._dictation.misses)

    def _refreshed(self) -> Editor:
        """The editor, once it has taken in what another program has done to the file."""
        self._dictation.editor = self._keeper.following_the_file(self._dictation.editor)
        return self._dictation.editor

    def _hear(self, event: slukh.Event, recognizer: "slukh.Recognizer") -> View:
        """Apply an event as free text, or else as a formula's words."""
        dictation, words = self._dictation, []
        if self._free_text and not dictation.editor.asleep:
            with suppress(slukh.InputError):
                words = self._free_text.words_of(event, recognizer)
        # The file is read only now, since transcribing takes seconds.
        self._refreshed()
        view = dictation.say(words) if words else dictation.hear(event)
        if self._lack and dictation.editor.awaits_text:
            dictation.say([*map(Word, self._language.phrase_for("undo").split())])
            return dictation.view(view.heard, [self._lack])
        return view

    def _follow(self, event: slukh.Event, recognizer: "slukh.Recognizer") -> None:
        with self._lock:
            was_asleep = self._dictation.editor.asleep
            if self._dictation.editor.has_quit:
                return
            view = self._hear(event, recognizer)
            if view.heard:
                number = view.document.place + 1
                lines = [f"{number}: {self._text(view.formula)}    «{view.heard}»"]
                lines += [
                    tr("  or {tree}    say «{phrase}»", tree=self._text(o.tree), phrase=o.phrase)
                    for o in view.others
                ]
                print(*map(printable, lines), sep="\n", file=sys.stderr)
            if view.asleep and not was_asleep:
                complain(
                    tr("asleep until you say «{value}».", value=self._language.phrase_for("wake"))
                )
            self._show(view)
            recognizer.vocabulary = self._vocabulary()

    def _choose(self, number: int, words: str) -> None:
        """Take the reading clicked on the page, if `words`, which it showed, are still current.

        A click may come after more has been said.
        """
        with self._lock:
            self._refreshed()
            if self._dictation.view().words == words:
                self._show(self._dictation.choose(number))

    def _converted(self, suffix: str | None) -> bytes:
        with self._lock:
            lines = self._refreshed().lines
        return self._keeper.converted(lines, suffix)

    def _text(self, formula: Node) -> str:
        return to_text(in_notation(formula, self._outputs.notation), marks=True)

    def _show(self, view: View) -> None:
        self._keeper.save(self._dictation.editor, is_finished=self._has_concluded)
        for note in view.notes:
            complain(note)
        if self._preview:
            self._preview.show(self._page.of(view))

    def _emit(self, formula: Row, *, wanted: bool = True) -> None:
        if (missed := self._dictation.missed) and not self._can_repeat:
            complain(
                tr(
                    "warning: this formula may lack something; utterances not taken: {missed}.",
                    missed=missed,
                )
            )
        self._outputs.emit(formula, wanted=wanted)

    def _write_out(self, *, wanted: bool) -> None:
        """Output the formula in progress, once. One with a hole is neither typed nor copied."""
        with self._lock:
            editor = self._dictation.editor
            if editor.draft is self._written:
                return
            self._written, reading = editor.draft, editor.draft.reading
            if editor.pending:
                complain(
                    tr(
                        "«{value}» was left unfinished.",
                        value=" ".join(word.text for word in editor.pending),
                    )
                )
            if editor.document.line_for(editor.draft) not in {None, editor.document.opened}:
                if reading.has_hole:
                    complain(
                        tr(
                            "warning: this formula has a hole: {tree}",
                            tree=self._text(reading.tree),
                        )
                    )
                self._emit(reading.tree, wanted=wanted and not reading.has_hole)

    def _conclude(self) -> None:
        """Output the formula when the input runs out, which stands for «готово».

        The page stays until Ctrl-C.
        """
        self._write_out(wanted=True)
        with self._lock:
            self._has_concluded = not self._refreshed().draft.reading.has_hole
            self._show(self._dictation.view())
            self._keeper.export(self._dictation.editor)
        if self._preview:
            complain(tr("Ctrl-C closes the preview."))
            with suppress(KeyboardInterrupt):
                while True:
                    time.sleep(60)
