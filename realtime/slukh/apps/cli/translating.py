"""The help, and the complaints of the library that parses the command line, in the user's language.

That library has no catalogue, so its texts are known by their English and replaced.
"""

import re
from collections.abc import Iterator
from typing import Any

from slukh.runtime.messages import noted, tr

_COMPLAINTS = (
    noted("No such option: {a} (Possible options: {b})"),
    noted("No such option: {a}"),
    noted("No such command {a}. Did you mean {b}?"),
    noted("No such command {a}."),
    noted("Missing option {a}."),
    noted("Missing argument {a}."),
    noted("Missing command."),
    noted("Option {a} requires an argument."),
    noted("Option {a} does not take a value."),
    noted("Got unexpected extra argument(s) ({a})"),
    noted("Invalid value for {a}: Input should be a valid integer{b}"),
    noted("Invalid value for {a}: Input should be a valid number{b}"),
    noted("Invalid value for {a}: Input should be greater than or equal to {b}"),
    noted("Invalid value for {a}: Input should be less than or equal to {b}"),
    noted("Invalid value for {a}: Value error, {b} is not one of {c}."),
    noted("Invalid value for {a}: {b}"),
)
_IN_HELP = (
    *(noted("Usage:"), noted("Arguments:"), noted("Options:"), noted("Commands:")),
    *(noted("[OPTIONS]"), noted("COMMAND [ARGS]..."), noted("[required]"), noted("default:")),
    noted("Show this message and exit."),
)


def complaint(english: str) -> str:
    """A usage error of typer's in the user's language; unchanged if it is not a known one."""
    for template in _COMPLAINTS:
        pattern = re.sub(r"\\\{(\w)\\\}", r"(?P<\1>.*?)", re.escape(template))
        if match := re.fullmatch(pattern, english, re.DOTALL):
            return tr(template, **match.groupdict())
    return english


def commands_in(command: Any) -> Iterator[Any]:
    """A command and all its subcommands, at any depth."""
    yield command
    for inner in getattr(command, "commands", {}).values():
        yield from commands_in(inner)


def translate_help(top: Any) -> None:
    """Put the help of a command, its subcommands and their options into the user's language."""
    for command in commands_in(top):
        for owner in (command, *command.params):
            owner.help = owner.help and tr(owner.help)
        command.get_help = lambda context, own=command.get_help: _in_help(own(context))


def _in_help(text: str) -> str:
    for english in _IN_HELP:
        text = re.sub(r"\s+".join(map(re.escape, english.split())), tr(english), text)
    return text
