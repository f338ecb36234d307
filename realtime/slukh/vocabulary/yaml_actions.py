"""A command's actions, as a YAML vocabulary writes them."""

import os
import re
import sys
from pathlib import Path
from typing import cast, get_args

from slukh.actions.arguments import MOST_REPEATS, check_arguments
from slukh.actions.filling import is_url
from slukh.errors import InputError
from slukh.events import Action, ActionKind
from slukh.runtime.messages import tr
from slukh.text.yamltree import Node

KINDS = tuple(kind for kind in get_args(ActionKind) if kind != "unsupported")
SYSTEMS = ("linux", "windows", "macos", "default")

_THIS_SYSTEM = {"win32": "windows", "darwin": "macos"}.get(sys.platform, "linux")


def read_action(kind: str, node: Node) -> Action:
    """The action for this operating system, once every system's variant has been checked.

    Its kind is `unsupported` if there is neither a variant for this system nor a default.
    """
    variants = node.fields(f"`{kind}`", SYSTEMS) if isinstance(node.value, dict) else {}
    actions = {name: _read(kind, value) for name, value in (variants or {"default": node}).items()}
    return actions.get(_THIS_SYSTEM) or actions.get("default") or Action("unsupported", (kind,))


def read_repeat(node: Node) -> int | str:
    """A count, or the name of the slot that gives it."""
    text = node.text("`repeat`")
    if slot := re.fullmatch(r"\{([\w-]+)\}", text):
        return slot[1]
    if not re.fullmatch("[0-9]{1,3}", text) or not 1 <= int(text) <= MOST_REPEATS:
        raise node.place.error(
            '`repeat` must be a number from 1 to {most}, or "{{slot}}".', most=MOST_REPEATS
        )
    return int(text)


def _read(kind: str, node: Node) -> Action:
    if kind == "run" and not isinstance(node.value, list):
        raise node.place.error("`run` must be a list: [program, argument, argument].")
    if kind == "run":
        arguments = [item.verbatim(tr("an argument")) for item in node.items()]
    elif kind in {"keys", "scroll", "pointer"}:
        texts = (item.text(f"`{kind}`") for item in node.items())
        arguments = [word for text in texts for word in re.sub(r" \+ (?=\S)", "+", text).split()]
    elif kind in {"window", "slukh", "show"}:
        arguments = node.text(f"`{kind}`").split(maxsplit=1)
    else:
        arguments = [node.verbatim("`type`") if kind == "type" else node.text(f"`{kind}`")]
    if not arguments or not arguments[0]:
        raise node.place.error("`{kind}` is empty. Fill it in or remove it.", kind=kind)
    if kind == "open" and not is_url(arguments[0]) and not arguments[0].startswith(("{", "~")):
        arguments[0] = os.fspath(Path(node.place.file).absolute().parent / arguments[0])
    try:
        return Action(cast("ActionKind", kind), check_arguments(kind, tuple(arguments)))
    except InputError as error:
        raise node.place.error(str(error)) from None
