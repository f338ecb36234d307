"""The options that several subcommands share."""

from pathlib import Path
from typing import Annotated

import typer

import slukh
from slukh.runtime.messages import tr

SHIPPED = ("desktop", "digits")
VOCABULARY_HELP = f"A .txt or .yaml file, or a shipped vocabulary: {', '.join(SHIPPED)}."
LABEL_FILES = (".TextGrid", ".json", ".txt")

Vocab = Annotated[str, typer.Option("--vocab", "-v", metavar="V", help=VOCABULARY_HELP)]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]
Explain = Annotated[bool, typer.Option("--explain", help="Show how each verdict was reached.")]
Profile = Annotated[
    str, typer.Option(metavar="NAME", help="default, or paper: the published method.")
]
Speaker = Annotated[str | None, typer.Option(metavar="NAME", help="An enrolled speaker.")]
Device = Annotated[
    str | None, typer.Option(metavar="D", help="A number, or part of a name, from `slukh devices`.")
]
Config = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A settings file to use in place of your own.")
]
Rate = Annotated[int | None, typer.Option(metavar="HZ", help="The rate of raw 16-bit mono PCM.")]
Act = Annotated[
    bool, typer.Option("--act", help="Carry out the commands' actions, and not only show them.")
]
PushToTalk = Annotated[
    str | None,
    typer.Option(
        metavar="KEY",
        help="Hear only while this key is held; or `signal`: from SIGUSR1 until SIGUSR2.",
    ),
]
Sensitivity = Annotated[
    str | None,
    typer.Option(metavar="0..1", help="Higher gives fewer misses and more false commands."),
]
Set = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Change any setting; may be repeated."),
]


def settings_from(
    profile: str, config: Path | None, sensitivity: str | None, assignments: list[str] | None
) -> "slukh.Settings":
    """The settings of a profile and a file, overridden by `--set` and then `--sensitivity`."""
    values = {}
    for assignment in assignments or ():
        name, equals, value = assignment.partition("=")
        if not equals or name.strip() == "profile":
            raise slukh.InputError(
                tr("--set {assignment}: write a setting's NAME=VALUE.", assignment=assignment)
            )
        values[name.strip()] = value.strip()
    if sensitivity is not None:
        values["sensitivity"] = sensitivity
    return slukh.load_settings(config, profile=profile, **values)


def typed_text(argument: str) -> str:
    """A `--text` argument, decoded as UTF-8.

    Under an ASCII locale, the bytes of a Russian argument come undecoded.
    """
    try:
        return argument.encode("utf-8", "surrogateescape").decode("utf-8")
    except UnicodeError:
        raise slukh.InputError(
            tr("--text is not UTF-8. Set the terminal's encoding to it.")
        ) from None
