"""Presses and selects things through AT-SPI. Use these coroutines in `Bus.run`.

A click would land on whatever lies over its target, so it is the last resort.
"""

import asyncio
from contextlib import suppress

from slukh.desktop.atspi.bus import GLANCE_S, GTK4, REGISTRY, Bus
from slukh.desktop.atspi.searching import (
    CELL,
    COMBO_BOX,
    EXPANDED,
    FIELDS,
    PRESSED,
    SELECTABLE,
    SELECTED,
    has,
)
from slukh.desktop.dbus import Node

ACTIONS = (
    *("click", "press", "jump", "activate", "open", "select", "toggle", "check"),
    *("uncheck", "switch", "dodefault"),
)
# How long a list gets to close, or a row to be selected.
SETTLING_S = 0.3
DEEPEST = 50
_IN_WINDOW = 1


async def press(bus: Bus, node: Node) -> bool:
    """Activate, select or focus an object, and return whether its program did."""
    role = await bus.role(node)
    # A list may open what is selected in it, and not the row that is activated.
    if role == CELL:
        await pick(bus, node)
    count = 0 if role in FIELDS else await bus.get(node, "Action.NActions") or 0
    for index in range(min(count, len(ACTIONS))):
        if (name := str(await bus.ask(node, "Action.GetName", "i", index)).lower()) in ACTIONS:
            if name == "select":
                await _close_list_of(bus, node)
            return await _act(bus, node, index)
    # Qt gives the names in the user's language.
    if count and role in PRESSED and await _act(bus, node, 0):
        return True
    if role not in FIELDS and await _select(bus, node):
        return True
    return bool(await bus.ask(node, "Component.GrabFocus"))


async def pick(bus: Bus, node: Node) -> bool:
    """Select a row or a file without opening it, and return whether it is then selected."""
    if not has(await bus.states(node), SELECTABLE):
        return False
    await bus.ask(node, "Component.GrabFocus")
    await asyncio.sleep(SETTLING_S)
    return has(await bus.states(node), SELECTED) or await _select(bus, node)


async def can_be_clicked(bus: Bus, node: Node) -> bool:
    """Whether an object is GTK 4's, which has no action for many, and lies at its own middle."""
    if await bus.toolkit_of(node) != GTK4:
        return False
    x, y = (await bus.extents(node)).centre
    line = [node]
    while len(line) < DEEPEST and (outer := await bus.parent(line[-1]))[1] != REGISTRY[1]:
        line.append(outer)
    found = await bus.ask(line[-1], "Component.GetAccessibleAtPoint", "iiu", x, y, _IN_WINDOW)
    inner: Node = (found[0], found[1]) if found else line[-1]
    for _ in range(DEEPEST):
        if inner in line:
            break
        inner = await bus.parent(inner)
    return inner == node


async def _close_list_of(bus: Bus, option: Node) -> None:
    """Close the list of a page's `<select>`. Closed later, it would put the old choice back."""
    box = await bus.parent(await bus.parent(option))
    if await bus.role(box) == COMBO_BOX and has(await bus.states(box), EXPANDED):
        await _act(bus, box, 0)
        await asyncio.sleep(SETTLING_S)


async def _select(bus: Bus, node: Node) -> bool:
    if not has(await bus.states(node), SELECTABLE):
        return False
    index = await bus.ask(node, "Accessible.GetIndexInParent")
    return bool(await bus.ask(await bus.parent(node), "Selection.SelectChild", "i", index))


async def _act(bus: Bus, node: Node, index: int) -> bool:
    with suppress(TimeoutError):
        async with asyncio.timeout(GLANCE_S):
            return bool(await bus.ask(node, "Action.DoAction", "i", index))
    return True
