"""A vocabulary as its files state it, before it is compiled."""

from dataclasses import dataclass, field

from slukh.events import Action
from slukh.russian.reading import Reading
from slukh.text.places import Place, quote
from slukh.vocabulary.expressions import Expression

# The commands that the keys of the same names define.
SLEEP, WAKE, WAKE_WORD = "sleep", "wake", "wake_word"
ANSWERS = YES, NO = "confirm_yes", "confirm_no"
CONTROLS = (SLEEP, WAKE, WAKE_WORD, *ANSWERS)
# The command that stands for one marked `confirm`, until the yes comes.
ASK = "confirm_ask"


@dataclass(frozen=True, slots=True)
class Template:
    place: Place
    expression: Expression


@dataclass(frozen=True, slots=True)
class CommandDefinition:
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


@dataclass
class Definition:
    commands: dict[str, CommandDefinition] = field(default_factory=dict)
    slots: dict[str, Template] = field(default_factory=dict)
    modes: dict[str, dict[str, Place]] = field(default_factory=dict)
    """The commands of each mode, and where the mode lists them."""
    pronunciations: dict[str, list[Reading]] = field(default_factory=dict)
    controls: dict[str, CommandDefinition] = field(default_factory=dict)
    """Those of `CONTROLS` that are defined."""

    def absorb(self, other: "Definition") -> None:
        """Add an included file's entries. A name may be defined only once."""
        for name in self.commands.keys() & other.commands.keys():
            if not (self.commands[name].plain and other.commands[name].plain):
                raise _clash("command", name, self.commands[name].place, other.commands[name].place)
        for name in self.slots.keys() & other.slots.keys():
            raise _clash("slot", name, self.slots[name].place, other.slots[name].place)
        self.commands |= other.commands
        self.slots |= other.slots
        for mode, commands in other.modes.items():
            self.modes[mode] = self.modes.get(mode, {}) | commands
        self.pronunciations = other.pronunciations | self.pronunciations
        self.controls = other.controls | self.controls


def _clash(kind: str, name: str, here: Place, there: Place) -> Exception:
    return here.error(
        f"the {kind} {quote(name)} is also defined in {there}. Rename one of the two."
    )
