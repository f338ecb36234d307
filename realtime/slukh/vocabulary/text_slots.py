"""Text slots, which take any words: their definition, and the actions that may use them."""

from itertools import pairwise
from pathlib import PureWindowsPath

from slukh.actions.filling import slots_used
from slukh.events import Action
from slukh.runtime.messages import tr
from slukh.text.places import Place
from slukh.vocabulary.definition import CommandDefinition, Definition, SlotDefinition
from slukh.vocabulary.expressions import FreeText, slots_in

# Any other action would take the text for keys, a number or a keyword.
TAKING_TEXT = frozenset(
    {"type", "run", "open", "launch", "focus", "press"}
    | {"write", "dictate", "verbatim", "select", "replace"}
)
# These read the argument after their option as a script, and those of Windows read every argument.
_INTERPRETERS = dict.fromkeys(("sh", "bash", "dash", "zsh", "fish", "python", "python3"), "c")
_INTERPRETERS |= dict.fromkeys(("osascript", "perl", "ruby", "node"), "e")
_WINDOWS_SHELLS = ("cmd", "powershell", "pwsh")


def text_slot(place: Place) -> SlotDefinition:
    """The definition of a slot of free text."""
    return SlotDefinition(place, FreeText(), tr("any words"))


def text_slots_of(command: CommandDefinition, definition: Definition) -> set[str]:
    """The names by which a command reports its text slots."""
    slots = (slot for template in command.say for slot in slots_in(template.expression))
    return {slot.name for slot in slots if definition.slots[slot.source].is_text}


def check_text_stays_text(command: CommandDefinition, definition: Definition) -> None:
    """Raise `InputError` if an action would take free text for keys, a program or a script."""
    texts = text_slots_of(command, definition) if command.actions else set()
    for action in command.actions:
        for slot in sorted(texts.intersection(slots_used(_instructions(action)))):
            raise command.place.error(
                "`{key}` would obey the free text in {{{slot}}}. "
                "Type it, or give it to a program as an argument of its own.",
                key=action.kind,
                slot=slot,
            )


def _instructions(action: Action) -> list[str]:
    """The parts of an action's arguments that say what is done, and not to what."""
    arguments = [*action.arguments]
    if action.kind not in TAKING_TEXT:
        return arguments
    if action.kind == "open":
        return [arguments[0].partition("}")[0] + "}"] if arguments[0].startswith("{") else []
    if action.kind != "run":
        return []
    program = PureWindowsPath(arguments[0]).stem.lower()
    if program in _WINDOWS_SHELLS:
        return arguments
    letter = _INTERPRETERS.get(program, "\0")
    pairs = pairwise(arguments)
    return [arguments[0], *(b for a, b in pairs if a.startswith("-") and a.endswith(letter))]
