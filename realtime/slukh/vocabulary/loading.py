"""Finds a vocabulary's files and reads them into one definition."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from slukh.errors import InputError
from slukh.runtime.resources import shipped
from slukh.text.files import clean, read_text
from slukh.text.places import Place, quote, suggest
from slukh.text.yamltree import parse_yaml
from slukh.vocabulary.budget import Budget
from slukh.vocabulary.definition import NO, YES, CommandDefinition, Definition, Template
from slukh.vocabulary.signs import refuse_other_format
from slukh.vocabulary.spellings import spelled_words
from slukh.vocabulary.templates import parse_plain, parse_template, tidy
from slukh.vocabulary.yaml_format import read_definition

MOST_FILES = 100
USUAL_ANSWERS = {YES: "да|подтверждаю", NO: "нет|отмена|не надо"}

_YAML_SUFFIXES = (".yaml", ".yml")
_YAML_OPENING = re.compile(r"^commands:\s*(#.*)?$", re.MULTILINE)
_COMMENT = re.compile(r"(^|\s)#.*")


def shipped_vocabularies() -> dict[str, Path]:
    paths = sorted(shipped("vocab").iterdir())
    return {path.stem: path for path in paths if path.suffix in (".txt", *_YAML_SUFFIXES)}


def locate(name: str | os.PathLike[str], folder: Path = Path()) -> Path:
    """A file, looked for from `folder`, or else the shipped vocabulary of that name."""
    path = folder / os.path.expanduser(name)  # noqa: PTH111 - Path's raises for an unknown user
    known = shipped_vocabularies()
    if os.path.exists(path) and not (path.is_dir() and name in known):  # noqa: PTH110
        return path
    if isinstance(name, str) and name in known:
        return known[name]
    hint = suggest(Path(name).name, known)
    raise InputError(f"{path}: there is no such file or shipped vocabulary.{hint}")


def load_file(path: Path, files: list[Path]) -> Definition:
    """Read a file and all that it includes, adding each to `files`."""
    definition = _load(path, files, (), Budget())
    definition.modes = {
        mode: {definition.command_named(name): place for name, place in commands.items()}
        for mode, commands in definition.modes.items()
    }
    if any(command.confirm for command in (definition.commands | definition.controls).values()):
        place = Place(str(path))
        for name, phrases in USUAL_ANSWERS.items():
            say = (Template(place, parse_template(phrases)),)
            definition.controls.setdefault(name, CommandDefinition(place, say))
    return definition


def _load(path: Path, files: list[Path], within: tuple[Path, ...], budget: Budget) -> Definition:
    files.append(path.absolute())
    text = read_text(path)
    if path.suffix.lower() not in _YAML_SUFFIXES and not _YAML_OPENING.search(text):
        budget.charge_text(text, Place(str(path)))
        refuse_other_format(text, str(path))
        lines = enumerate(text.split("\n"), 1)
        return _list((Place(str(path), n), _COMMENT.sub("", line)) for n, line in lines)

    definition, includes = read_definition(parse_yaml(text, str(path)), budget)
    within = (*within, path.resolve())
    for node in includes:
        name = node.text("a file to include")
        try:
            other = locate(name, path.parent)
        except InputError as error:
            raise node.place.error(f"cannot include {error}") from None
        if other.resolve() in within:
            cycle = " → ".join(file.name for file in (*within, other))
            raise node.place.error(f"the includes form a cycle: {cycle}. Remove one of them.")
        if len(files) >= MOST_FILES:
            raise node.place.error(f"over the limit of {MOST_FILES} files in a vocabulary.")
        if not any(map(other.samefile, files)):
            definition.absorb(_load(other, files, within, budget))
    return definition


def load_phrases(phrases: Iterable[str]) -> Definition:
    listed = list(phrases)
    for phrase in listed:
        if not isinstance(phrase, str):
            raise InputError(f"a phrase must be a string, not {quote(repr(phrase))}.")
    Budget().charge_text(" ".join(listed), Place("the list of phrases"))
    return _list((Place(f"phrase {n}"), clean(phrase)) for n, phrase in enumerate(listed, 1))


def load_sentence(text: str) -> tuple[Definition, Place]:
    """One text to be aligned, as a vocabulary of one phrase."""
    place = Place("the text")
    return _list([(place, clean(text))]), place


def _list(lines: Iterable[tuple[Place, str]]) -> Definition:
    """Each phrase is a command. A repeat, in any spelling, is the same command."""
    definition = Definition()
    for place, line in lines:
        try:
            phrase = tidy(line)
        except InputError as error:
            raise place.error(str(error)) from None
        if spelled_words(phrase):
            say = (Template(place, parse_plain(phrase), phrase),)
            definition.add_line(phrase, CommandDefinition(place, say, plain=True))
    return definition
