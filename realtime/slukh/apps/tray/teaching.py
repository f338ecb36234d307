"""«Запомни команду» and «забудь команду»: the user's commands are changed by voice alone."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from slukh import Command, Event, InputError, Vocabulary
from slukh.apps.tray import learned
from slukh.apps.tray.captions import STANDING_S, Caption, notice
from slukh.apps.tray.floor import Floor
from slukh.graph.vocabulary import grammar_of
from slukh.recognition.dialog_state import DialogState
from slukh.recognition.typed import meanings_of
from slukh.runtime.messages import tr
from slukh.vocabulary.text_slots import text_slots_of

LONGEST_PHRASE_WORDS = 8
_CANCEL = {"cancel": ["отмена", "не надо"]}
_TEXT = {"text": {"text": True}}
_PHRASE = {"commands": {"phrase": "{text}", **_CANCEL}, "slots": _TEXT}
# A step's command is named for its action.
_STEPS = {
    "commands": {
        "write": "(напиши|напечатай) {text:what}",
        "keys": "(нажми|нажать) {key:what}",
        "type": ["по буквам {russian:what}", "латиницей {latin:what}"],
        "save": ["готово", "сохрани"],
        "anew": "заново",
        **_CANCEL,
    },
    "slots": {
        "key": {"shortcut": True},
        **{script: {"spelling": script} for script in ("russian", "latin")},
        **_TEXT,
    },
}


class Teaching:
    """An `Asker` that takes a phrase and then its steps, and saves them in the file at `path`.

    `state` is that of the user's commands. `prompt` keeps a caption up, or with None lets it go.
    """

    def __init__(
        self,
        path: Path,
        state: DialogState,
        floor: Floor,
        prompt: Callable[[Caption | None], object],
        tell: Callable[[Caption], object],
    ) -> None:
        self._path, self._state, self._floor = path, state, floor
        self._prompt, self._tell = prompt, tell
        self._phrase, self._steps = "", list[learned.Step]()

    def learn(self) -> None:
        """Ask for a new command."""
        self._phrase, self._steps = "", []
        self._ask(_PHRASE, tr("A new command"), tr("Say its phrase, or «отмена»"))

    def forget(self) -> None:
        """Ask which of the learned commands to remove."""
        if not (phrases := learned.learned_in(self._path)):
            self._tell(notice(tr("no command has been learned by voice."), is_trouble=False))
            return
        choice = {"commands": {"forget": "{what}", **_CANCEL}, "slots": {"what": phrases}}
        self._ask(choice, tr("Forget which command?"), "; ".join([*phrases, "отмена"]))

    def hear(self, event: Event) -> None:
        if not isinstance(event, Command):
            self._tell(Caption(tr("That was not clear. Say it once more."), "", "faint", 1.5))
            return
        said = str(next(iter(event.slots.values()), ""))
        match event.command:
            case "cancel":
                self.reject()
            case "anew":
                self.learn()
            case "phrase":
                self._take_phrase(" ".join(re.findall("[a-zа-яё]+|[0-9]+", said.lower())))
            case "forget":
                done = tr("«{phrase}» is forgotten.", phrase=said)
                self._end(lambda: learned.forget(self._path, said), done)
            case "save" if self._steps:
                done = tr("«{phrase}» is remembered.", phrase=self._phrase)
                self._end(lambda: learned.learn(self._path, self._phrase, self._steps), done)
            case "write" | "keys" | "type":
                self._steps.append({event.command: re.sub(r"\{([\w-]+)\}", r"{{\1}}", said)})
                self._ask_for_a_step()

    def reject(self) -> None:
        self._end(tuple, tr("Called off"))

    def _take_phrase(self, phrase: str) -> None:
        if not 0 < len(phrase.split()) <= LONGEST_PHRASE_WORDS:
            self._tell(notice(tr("say up to {most} words.", most=LONGEST_PHRASE_WORDS)))
        elif self._is_taken(phrase):
            self._tell(notice(tr("«{phrase}» is a command already. Say another.", phrase=phrase)))
        else:
            self._phrase = phrase
            self._ask_for_a_step()

    def _is_taken(self, phrase: str) -> bool:
        """Whether it would hide a command that was not learned. Free text may lose one phrase."""
        grammar, names = grammar_of(self._state.vocabulary), learned.learned_in(self._path)
        meant = (
            one.command for one in meanings_of(phrase, self._state) if one.command not in names
        )
        return any(not text_slots_of(grammar.commands[name], grammar.definition) for name in meant)

    def _ask_for_a_step(self) -> None:
        steps = ", ".join(argument for step in self._steps for argument in step.values())
        if steps:
            hint = tr("Say one more step, «готово», «заново» or «отмена»")
        else:
            hint = tr("Say «напиши» and a text, «нажми» and keys, or «заново»")
        self._ask(_STEPS, f"«{self._phrase}»: {steps or '…'}", hint)

    def _ask(self, phrases: dict[str, Any], title: str, hint: str) -> None:
        self._floor.take(self, Vocabulary(phrases))
        self._prompt(Caption(title, hint, "accent", STANDING_S))

    def _end(self, change: Callable[[], object], done: str) -> None:
        self._floor.give_back(self)
        self._prompt(None)
        try:
            change()
        except (InputError, OSError) as error:
            self._tell(notice(tr("it could not be saved: {error}", error=error)))
        else:
            self._tell(Caption(done))
