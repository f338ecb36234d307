"""`slukh vocab`: checking and inspecting a vocabulary."""

import logging
from typing import Annotated

import typer

import slukh
from slukh.apps.cli.options import VOCABULARY_HELP
from slukh.apps.terminal.status import BAD_INPUT
from slukh.runtime.messages import tr
from slukh.runtime.resources import shipped
from slukh.text.output import printable

app = typer.Typer(
    rich_markup_mode=None, help="Check a vocabulary, list what can be said, or see how it sounds."
)
_Vocab = Annotated[str, typer.Argument(metavar="V", help=VOCABULARY_HELP)]


@app.command()
def check(
    vocab: _Vocab,
    *,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 2 on a warning too.")] = False,
) -> None:
    """Find mistakes, homophones, and phrases so close that they will be confused."""
    # What loading would warn of is among the warnings below.
    logging.getLogger("slukh").setLevel(logging.ERROR)
    vocabulary = slukh.Vocabulary(vocab)
    warnings = vocabulary.check()
    for warning in warnings:
        print(printable(warning))
    print(
        tr(
            "Commands: {count}. Warnings: {count2}.",
            count=len(vocabulary.commands),
            count2=len(warnings),
        )
    )
    if warnings and strict:
        raise typer.Exit(BAD_INPUT)


@app.command()
def show(
    vocab: _Vocab,
    *,
    limit: Annotated[int, typer.Option(min=1, help="The most phrases to show a command.")] = 20,
) -> None:
    """Print each phrase with its phonemes and generalized transcriptions."""
    command = None
    for phrase in slukh.Vocabulary(vocab).phrases(limit=limit):
        if phrase.command not in {command, phrase.text}:
            print(printable(f"{phrase.command}:"))
        command = phrase.command
        indent = "" if phrase.command == phrase.text else "  "
        said = (
            "" if phrase.spoken.replace("+", "") == phrase.text.lower() else f" = {phrase.spoken}"
        )
        classes = "  ".join("|".join(strings) for strings in (phrase.classes, phrase.vowels))
        print(printable(f"{indent}{phrase.text}{said}  [{phrase.phonemes}]  {classes}"))


@app.command("list")
def list_(
    vocab: _Vocab,
    *,
    limit: Annotated[int, typer.Option(min=1, help="The most phrases to list a command.")] = 20,
) -> None:
    """Print what can be said, one phrase a line."""
    from slukh.graph.phrases import sayings
    from slukh.graph.vocabulary import grammar_of

    for line in sayings(grammar_of(slukh.Vocabulary(vocab)), limit):
        print(printable(line))


@app.command()
def schema() -> None:
    """Print the JSON Schema of a YAML vocabulary, for editors."""
    print((shipped("vocab") / "vocabulary.schema.json").read_text(encoding="utf-8"), end="")
