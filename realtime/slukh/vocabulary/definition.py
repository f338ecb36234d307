"""A vocabulary as its files state it, before it is compiled."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from slukh.events import Action, SlotValue
from slukh.runtime.messages import tr
from slukh.russian.reading import Reading
from slukh.text.places import Place, quote
from slukh.vocabulary.expressions import Expression, FreeText
from slukh.vocabulary.spellings import spelled_words, spoken_words
from slukh.vocabulary.templates import INLINE_RANGE

# The commands that the keys of the same names define.
SLEEP, WAKE, WAKE_WORD = "sleep", "wake", "wake_word"
ANSWERS = YES, NO = "confirm_yes", "confirm_no"
CONTROLS = (SLEEP, WAKE, WAKE_WORD, *ANSWERS)
# The command that stands for one marked `confirm`, until the yes comes.
ASK = "confirm_ask"
# More spellings of one line add nothing that can be heard.
MOST_SPELLINGS = 16
LONGEST_CHAIN = 10
# What the desktop can supply to a slot.
SOURCES = PROGRAMS, WINDOWS, LABELS, GROUPS = "programs", "windows", "labels", "groups"
# The values of a command's `in_dictation`.
ONLY, ALSO = "only", "also"
# The entries of `words`, and the words in one.
MOST_OWN_WORDS, LONGEST_OWN_NAME = 2_000, 4

Fixed = tuple[tuple[str, SlotValue], ...]
"""Slots that a phrase fills without their being said."""


@dataclass(frozen=True, slots=True)
class Template:
    """One parsed phrase template, with its place in the file."""

    place: Place
    expression: Expression
    text: str = ""
    """The template as it is written."""
    fixed: Fixed = ()


@dataclass(frozen=True, slots=True)
class SlotDefinition:
    """A slot: the expression that may be said in it, and how that becomes a value."""

    place: Place
    expression: Expression
    takes: str = ""
    """What a slot of numbers or text takes, for people to read; empty for a slot of values."""
    finish: Callable[[Any], SlotValue] | None = None
    """Turns the sum of the terms into the value."""
    inflects: bool = True
    """Whether its values are heard in every case."""
    source: str | None = None
    """One of `SOURCES`, if the desktop supplies the values.

    They are then other people's text, and yield to all else.
    """
    is_stock: bool = False

    @property
    def is_text(self) -> bool:
        """Whether it takes any words."""
        return isinstance(self.expression, FreeText)


@dataclass(frozen=True, slots=True)
class CommandDefinition:
    """A command: its phrase templates, its actions, and the conditions in which it is heard."""

    place: Place
    say: tuple[Template, ...]
    plain: bool = False
    """Whether it is a line of a list, and so is its own name and text."""
    confidence: float = 0.0
    """The least confidence that it asks for, whatever the sensitivity."""
    switch: str | None = None
    """The mode that it switches to."""
    actions: tuple[Action, ...] = ()
    repeat: int | str = 1
    """A count, or the slot that gives it."""
    confirm: bool = False
    """Whether it waits for a spoken yes."""
    is_intent: bool = False
    """Whether it is Home Assistant's, which must be able to read its text."""
    apps: frozenset[str] = frozenset()
    """If any, it is heard only while one of these programs has the focus."""
    when: frozenset[str] = frozenset()
    """If any, it is heard only in one of these states."""
    then: str | None = None
    """A state that follows it, besides those that its actions bring about."""
    in_dictation: str | None = None
    """`only` or `also`, if it is heard while dictation is on."""
    group: str = ""
    """The heading under which the help lists it."""
    is_stock: bool = False
    """Whether it ships with Slukh, and so yields to the user's own."""


@dataclass(frozen=True, slots=True)
class Scene:
    """The context that enables conditional commands: the focused program and the current state."""

    app: frozenset[str] = frozenset()
    """The names of the program that has the focus, in lower case."""
    state: str | None = None
    is_dictating: bool = False

    def allows(self, command: CommandDefinition) -> bool:
        """Whether this scene meets the command's `apps`, `when` and `in_dictation` conditions."""
        if command.in_dictation not in {ALSO, ONLY if self.is_dictating else None}:
            return False
        is_in_app = not command.apps or not command.apps.isdisjoint(self.app)
        return is_in_app and (not command.when or self.state in command.when)


NOWHERE = Scene()


@dataclass
class Definition:
    """The commands, slots, modes and pronunciations of one file, or of several merged."""

    commands: dict[str, CommandDefinition] = field(default_factory=dict)
    slots: dict[str, SlotDefinition] = field(default_factory=dict)
    modes: dict[str, dict[str, Place]] = field(default_factory=dict)
    """The commands of each mode, and where the mode lists them."""
    pronunciations: dict[str, list[Reading]] = field(default_factory=dict)
    controls: dict[str, CommandDefinition] = field(default_factory=dict)
    """The commands of `CONTROLS` that are defined."""
    values: list[Template] = field(default_factory=list)
    """The phrases inside slots."""
    lines: dict[tuple[str, ...], str] = field(default_factory=dict)
    """The name of each line of a list, by its `spoken_words`."""
    skip_words: list[Template] = field(default_factory=list)
    own_words: dict[str, Place] = field(default_factory=dict)
    """The words and names that free text prefers, and where each is listed."""
    chain: int | None = None
    """The most commands in one breath, if a file says."""
    notices: list[str] = field(default_factory=list)
    """What was left out, and why."""

    def add_line(self, name: str, line: CommandDefinition) -> None:
        """Add a line of a plain list as a command.

        Another spelling of a known line becomes one more way to say the first.
        """
        first = self.lines.setdefault(spoken_words(name), name)
        known = self.commands.setdefault(first, line)
        if known is not line and len(known.say) < MOST_SPELLINGS:
            spellings = {spelled_words(template.text) for template in known.say}
            more = (one for one in line.say if spelled_words(one.text) not in spellings)
            self.commands[first] = replace(known, say=(*known.say, *more))

    def command_named(self, name: str) -> str:
        """The key in `commands` for a name; a line of a list goes by any of its spellings.

        An unknown name is returned as it is.
        """
        return name if name in self.commands else self.lines.get(spoken_words(name), name)

    def absorb(self, other: "Definition") -> None:
        """Add an included file's entries. A name may be defined only once, but for an intent."""
        for name in self.commands.keys() & other.commands.keys():
            own, theirs = self.commands[name], other.commands[name]
            if not (own.plain and theirs.plain) and not (own.is_intent and theirs.is_intent):
                raise _clash(tr("command"), name, own.place, theirs.place)
        for name in self.slots.keys() & other.slots.keys():
            if not INLINE_RANGE.fullmatch(name):
                raise _clash(tr("slot"), name, self.slots[name].place, other.slots[name].place)
        for name, command in other.commands.items():
            if command.plain:
                self.add_line(name, command)
            elif known := self.commands.get(name):
                self.commands[name] = replace(known, say=(*known.say, *command.say))
            else:
                self.commands[name] = command
        self.values += other.values
        self.slots |= other.slots
        skipped = {word.text for word in self.skip_words}
        self.skip_words += [word for word in other.skip_words if word.text not in skipped]
        self.own_words = other.own_words | self.own_words
        self.notices += other.notices
        self.chain = self.chain or other.chain
        for mode, commands in other.modes.items():
            self.modes[mode] = self.modes.get(mode, {}) | commands
        self.pronunciations = other.pronunciations | self.pronunciations
        self.controls = other.controls | self.controls


def written_phrases(definition: Definition) -> Iterator[str]:
    """Each command's phrases, with what a slot of numbers or text takes in place of its name."""
    for template in (one for command in definition.commands.values() for one in command.say):
        text = template.text
        for name, slot in definition.slots.items():
            text = text.replace(f"{{{name}}}", slot.takes) if slot.takes else text
        yield text


def _clash(kind: str, name: str, here: Place, there: Place) -> Exception:
    return here.error(
        "the {kind} {name} is also defined in {there}. Rename one of the two.",
        kind=kind,
        name=quote(name),
        there=there,
    )
