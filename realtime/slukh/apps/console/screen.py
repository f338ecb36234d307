"""The console's layout and keys. A timer reads the session, so drawing never delays audio."""

from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import ClassVar

from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Footer, OptionList, Static

from slukh.apps.console import drawing
from slukh.apps.console.session import Heard, Session
from slukh.runtime.messages import noted, system_cause, tr
from slukh.text.output import printable

REDRAW_S = 0.125
MOST_HISTORY = 100
MOST_PHRASES = 300
SENSITIVITY_STEP = 0.05


def _key(english: str, russian: str, action: str, label: str) -> Binding:
    """A binding for one key of the keyboard, under either layout and Caps Lock."""
    keys = ",".join((english, russian, english.upper(), russian.upper()))
    return Binding(keys, action, label)


class Trace(Widget):
    """A Textual `Widget` that charts the endpointer's latest statuses."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session

    def render(self) -> Content:
        return drawing.trace(list(self._session.columns.copy()), *self.size)


class Utterance(Widget):
    """A Textual `Widget` that shows the utterance in `heard`."""

    def __init__(self, *, acts: bool) -> None:
        super().__init__()
        self._acts = acts
        self.heard: Heard | None = None

    def render(self) -> Content:
        if self.heard is None:
            return Content.styled(tr("Nothing has been said yet."), drawing.FAINT)
        return drawing.utterance(self.heard, *self.size, acts=self._acts)


class Console(App[None]):
    """The Textual `App` that shows a `Session`, and changes its settings by keys."""

    ENABLE_COMMAND_PALETTE = False
    CSS = """
    #summary { height: 1; padding: 0 1; background: $panel; }
    Trace, Utterance, OptionList, OptionList:focus, VerticalScroll {
        border: round $foreground 30%; border-title-color: $text; border-subtitle-color: $text;
        background: $background; background-tint: transparent; padding: 0 1;
    }
    OptionList:focus, VerticalScroll:focus { border: round $border; }
    #summary, Trace, Utterance, OptionList { text-wrap: nowrap; text-overflow: ellipsis; }
    Trace { height: 7fr; min-height: 6; }
    Utterance { height: 10fr; min-height: 9; }
    Horizontal { height: 6fr; }
    OptionList, VerticalScroll { width: 1fr; height: 100%; max-height: 100%; }
    OptionList, VerticalScroll { scrollbar-size-vertical: 1; }
    OptionList > .option-list--option-highlighted,
    OptionList:focus > .option-list--option-highlighted {
        background: $boost; color: $text; text-style: bold underline;
    }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        _key("m", "ь", "mute", noted("mute")),
        Binding("minus", "sensitivity(-1)", noted("stricter")),
        Binding("plus,equals_sign", "sensitivity(1)", noted("keener")),
        _key("v", "м", "vocabulary", noted("vocabulary")),
        _key("s", "ы", "save", noted("save WAV")),
        _key("t", "е", "toggle_dark", noted("theme")),
        _key("q", "й", "quit", noted("quit")),
        Binding("ctrl+c", "quit", show=False, priority=True),
    ]

    def __init__(self, session: Session) -> None:
        super().__init__()
        keys = self._bindings.key_to_bindings
        for key, bindings in keys.items():
            keys[key] = [replace(one, description=tr(one.description)) for one in bindings]
        self._session = session
        self._heard: list[Heard] = []
        self._summary = Static(id="summary", markup=False)
        self._trace = Trace(session)
        self._utterance = Utterance(acts=session.acts)
        self._history = OptionList(markup=False)
        self._phrases = Static(id="phrases", markup=False)
        self._sayable = VerticalScroll(self._phrases)
        self._drawn: dict[str, object] = {}

    def compose(self) -> ComposeResult:
        yield from (self._summary, self._trace, self._utterance)
        yield Horizontal(self._history, self._sayable)
        yield Footer()

    def on_mount(self) -> None:
        self._trace.border_title = tr("Endpointer")
        self._utterance.border_title = tr("Utterance")
        self._history.border_title = tr("History ↑↓")
        self._sayable.border_title = tr("You can say")
        self.follow()
        self.set_interval(REDRAW_S, self.follow)

    def follow(self) -> None:
        """Draw whatever has changed in the session."""
        session, recognizer = self._session, self._session.recognizer
        if session.error:
            self.exit()
        while not session.news.empty():
            item = session.news.get()
            if isinstance(item, Heard):
                self._add(item)
            else:
                self._tell(item)
        if self._changed("status", session.status):
            self._trace.border_subtitle = drawing.endpointer_state(session.status)
            self._trace.refresh()
        if self._changed("summary", summary := self._summarize()):
            self._summary.update(Content(summary), layout=False)
        if self._changed("phrases", (recognizer.vocabulary, recognizer.active_commands)):
            self._list_phrases()

    def on_option_list_option_highlighted(self, message: OptionList.OptionHighlighted) -> None:
        """Show the utterance that is highlighted in the history."""
        message.stop()
        if self._history.highlighted is not None:
            self._utterance.heard = self._heard[self._history.highlighted]
            self._utterance.refresh()

    def action_mute(self) -> None:
        """Mute or unmute the recognizer."""
        self._session.muted = not self._session.muted
        self.follow()

    def action_sensitivity(self, direction: int) -> None:
        """Raise (+1) or lower (-1) the sensitivity by `SENSITIVITY_STEP`, within 0 to 1."""
        recognizer = self._session.recognizer
        if recognizer.sensitivity is None:
            self._tell(tr("This profile has no sensitivity."))
        else:
            changed = round(recognizer.sensitivity + direction * SENSITIVITY_STEP, 2)
            recognizer.sensitivity = min(max(changed, 0), 1)
        self.follow()

    def action_vocabulary(self) -> None:
        """Switch to the session's next vocabulary."""
        self._session.next_vocabulary()
        self.follow()

    def action_save(self) -> None:
        """Save the shown utterance as a WAV file in the working folder."""
        heard = self._utterance.heard
        try:
            self._tell(
                tr("Saved {path}.", path=heard.save(Path()))
                if heard
                else tr("There is nothing to save yet.")
            )
        except OSError as error:
            self._tell(
                tr(
                    "Not saved: {cause}. Start the console in another folder.",
                    cause=system_cause(error.strerror),
                )
            )

    def _changed(self, part: str, value: object) -> bool:
        """Whether `value` differs from the one last given for `part`, which it replaces."""
        before, self._drawn[part] = self._drawn.get(part), value
        return before != value

    def _tell(self, notice: str) -> None:
        self.notify(printable(notice), markup=False)

    def _add(self, heard: Heard) -> None:
        """Add an utterance to the history.

        The selection follows the newest utterance, unless the user has moved it.
        """
        selected = self._history.highlighted
        follows = selected in {None, len(self._heard) - 1}
        self._heard.append(heard)
        self._history.add_option(drawing.history_line(heard.event))
        if len(self._heard) > MOST_HISTORY:
            del self._heard[0]
            self._history.remove_option_at_index(0)
            selected = max((selected or 0) - 1, 0)
        self._history.highlighted = len(self._heard) - 1 if follows else selected
        self._utterance.heard = self._heard[self._history.highlighted or 0]
        self._utterance.refresh()

    def _summarize(self) -> str:
        session, recognizer = self._session, self._session.recognizer
        states = {
            tr("■ ended"): session.ended,
            tr("○ MUTED"): session.muted,
            tr("○ hold the key to talk"): recognizer.muted,
            tr("○ asleep"): recognizer.asleep,
            tr("● listening"): True,
        }
        files, sensitivity = recognizer.vocabulary.files, recognizer.sensitivity
        return drawing.header(
            next(state for state, holds in states.items() if holds),
            [
                files[0].name if files else tr("a list"),
                recognizer.mode and tr("mode {mode}", mode=recognizer.mode),
            ],
            [
                None
                if sensitivity is None
                else tr("sensitivity {sensitivity:.2f}", sensitivity=sensitivity),
                tr("ACTING") if session.acts else tr("not acting"),
            ],
            self._summary.size.width or self.size.width - 2,
        )

    def _list_phrases(self) -> None:
        recognizer = self._session.recognizer
        active = set(recognizer.active_commands)
        every = (p.text for p in recognizer.vocabulary.phrases(limit=1) if p.command in active)
        texts = list(islice(every, MOST_PHRASES))
        if len(active) > len(texts):
            texts.append(tr("and {count} more", count=len(active) - len(texts)))
        self._phrases.update(Content(printable(" · ".join(texts))))
