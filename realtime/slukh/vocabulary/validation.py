"""The mistakes that make a definition unusable, found before any graph is built."""

from dataclasses import replace

from slukh.actions.filling import slots_used
from slukh.actions.states import STATES
from slukh.errors import InputError
from slukh.runtime.messages import tr
from slukh.russian.reading import in_a_row, read
from slukh.text.places import Place, quote, suggest
from slukh.vocabulary.budget import check_arcs, check_skip_words, size
from slukh.vocabulary.definition import (
    ANSWERS,
    ASK,
    LONGEST_OWN_NAME,
    MOST_OWN_WORDS,
    SLEEP,
    WAKE,
    CommandDefinition,
    Definition,
    SlotDefinition,
)
from slukh.vocabulary.expressions import Choice, Expression, Slot, Term, Valued, parts, slots_in
from slukh.vocabulary.text_slots import check_text_stays_text


def validate(definition: Definition, origin: Place) -> None:
    """Raise `InputError` at the first mistake; `origin` is the place named for an empty one."""
    if not definition.commands:
        raise origin.error("the vocabulary is empty. Add a phrase, such as «открыть».")
    _check_skip_words(definition)
    _check_own_words(definition)
    sizes: dict[str, int] = {}
    total = 0
    for name, slot in definition.slots.items():
        if slot_names(slot.expression, definition, slot.place):
            raise slot.place.error(
                "a value of the slot {name} cannot hold another slot.", name=quote(name)
            )
        sizes[name] = size(slot.expression, sizes)
    for name, command in (*definition.commands.items(), *definition.controls.items()):
        if not command.plain:
            _check_command(name, command, definition)
        total += sum(size(template.expression, sizes) for template in command.say)
        check_arcs(total, command.place)
    _check_modes(definition)
    _check_states(definition)


def check_replacement(definition: Definition, name: str, slot: SlotDefinition) -> None:
    """Raise `InputError` if a slot's new values cannot serve the commands that `repeat` by it."""
    changed = replace(definition, slots=definition.slots | {name: slot})
    for key, command in definition.commands.items():
        if isinstance(command.repeat, str):
            _check_command(key, command, changed)


def _check_command(name: str, command: CommandDefinition, definition: Definition) -> None:
    filled = set().union(*(slot_names(t.expression, definition, t.place) for t in command.say))
    used = [(a.kind, slot) for a in command.actions for slot in slots_used(a.arguments)]
    counted = [("repeat", command.repeat)] if isinstance(command.repeat, str) else []
    for key, slot in (*used, *counted):
        if slot not in filled:
            hint = suggest(slot, sorted(filled), "{{{}}}") or tr(
                " For text, write {{{{{slot}}}}}.", slot=slot
            )
            raise command.place.error(
                "`{key}` uses {{{slot}}}, which no phrase of it has.{hint}",
                key=key,
                slot=slot,
                hint=hint,
            )
    for template in command.say:
        for key, slot in used:
            if not _always_fills(template.expression, slot):
                raise template.place.error(
                    "`{key}` needs {{{slot}}}, which this phrase may leave out. Make two commands.",
                    key=key,
                    slot=slot,
                )
        if counted and not _counts(template.expression, counted[0][1], definition):
            raise template.place.error("`repeat` needs a slot whose values are whole numbers.")
    check_text_stays_text(command, definition)
    if len(command.actions) > 1 and any(action.kind == "again" for action in command.actions):
        raise command.place.error("`again` must be its command's only action.")
    if name in {ASK, *ANSWERS} and (name in definition.commands or command.confirm):
        raise command.place.error(
            "the name {name} is kept for `confirm`. Rename this command.", name=name
        )
    if command.switch is not None and command.switch not in definition.modes:
        hint = suggest(command.switch, definition.modes) or tr(" Define it under `modes:`.")
        raise command.place.error(
            "there is no mode {switch}.{hint}", switch=quote(command.switch), hint=hint
        )
    if name in definition.controls and name in definition.commands:
        raise command.place.error(
            "`{name}:` already names a command {name}. Rename this one.", name=name
        )


def _check_skip_words(definition: Definition) -> None:
    count = 0
    for skipped in definition.skip_words:
        if any(slots_in(skipped.expression)):
            raise skipped.place.error("a skip word cannot hold a slot.")
        count += size(skipped.expression, {})
        check_skip_words(count, skipped.place)


def _check_own_words(definition: Definition) -> None:
    for count, (text, place) in enumerate(definition.own_words.items(), 1):
        if count > MOST_OWN_WORDS or len(text.split()) > LONGEST_OWN_NAME:
            raise place.error(
                "`words` is over the limit of {most} entries, of up to {longest} words each.",
                most=MOST_OWN_WORDS,
                longest=LONGEST_OWN_NAME,
            )
        try:
            ways = in_a_row(
                [read(w, definition.pronunciations, shouted=False) for w in text.split()]
            )
        except InputError as error:
            raise place.error(str(error)) from None
        if not all(ways):
            raise place.error("{word} cannot be said. Spell it in letters.", word=quote(text))


def _check_modes(definition: Definition) -> None:
    for commands in definition.modes.values():
        for name, place in commands.items():
            if name not in definition.commands:
                hint = suggest(name, definition.commands)
                raise place.error("there is no command {name}.{hint}", name=quote(name), hint=hint)
    for present, missing in ((SLEEP, WAKE), (WAKE, SLEEP)):
        if present in definition.controls and missing not in definition.controls:
            raise definition.controls[present].place.error(
                "`{present}` needs `{missing}:` too.", present=present, missing=missing
            )


def _check_states(definition: Definition) -> None:
    commands = (definition.commands | definition.controls).values()
    known = {*STATES, *(command.then for command in commands if command.then)}
    for command in commands:
        for state in () if command.is_stock else sorted(command.when - known):
            message = tr("no command has `then: {state}`, so this one is never heard.", state=state)
            raise command.place.error(message + suggest(state, sorted(known)))


def slot_names(expression: Expression, definition: Definition, place: Place) -> set[str]:
    """The names of the slots that an expression may fill."""
    if isinstance(expression, Slot):
        if expression.source not in definition.slots:
            hint = suggest(expression.source, definition.slots, "{{{}}}")
            raise place.error(
                "slot {{{source}}} is not defined.{hint}",
                source=expression.source,
                hint=hint or tr(" Add it under `slots:`."),
            )
        return {expression.name}
    names: set[str] = set()
    for part in parts(expression):
        more = slot_names(part, definition, place)
        if not isinstance(expression, Choice):
            for name in names & more:
                raise place.error(
                    "slot {{{name}}} is filled twice. Name the second one: {{{name}:other}}.",
                    name=name,
                )
        names |= more
    return names


def _always_fills(expression: Expression, name: str) -> bool:
    if isinstance(expression, Slot):
        return expression.name == name
    each = (_always_fills(part, name) for part in parts(expression))
    return all(each) if isinstance(expression, Choice) else any(each)


def _counts(expression: Expression, name: str, definition: Definition) -> bool:
    """Whether the slot of that name can only be given a whole number."""
    match expression:
        case Slot(source, filled):
            slot = definition.slots[source]
            return filled != name or (
                not slot.finish and _counts(slot.expression, name, definition)
            )
        case Valued(_, value) | Term(_, value):
            return type(value) is int
        case _:
            return all(_counts(part, name, definition) for part in parts(expression))
