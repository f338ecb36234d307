"""Finds a vocabulary's files and reads them into one definition."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path

from slukh.errors import InputError
from slukh.runtime.messages import bad_input, noted, tr
from slukh.runtime.resources import shipped
from slukh.text.files import clean, read_text
from slukh.text.places import Place, quote, suggest
from slukh.text.yamltree import Node, parse_yaml
from slukh.vocabulary.budget import Budget
from slukh.vocabulary.definition import NO, YES, CommandDefinition, Definition, Template
from slukh.vocabulary.intent_lists import ValueList
from slukh.vocabulary.intents import Surroundings, is_sentence_file, read_intents
from slukh.vocabulary.signs import refuse_other_format
from slukh.vocabulary.spellings import spelled_words
from slukh.vocabulary.templates import Syntax, parse_plain, parse_template, tidy
from slukh.vocabulary.yaml_format import read_definition, read_sections
from slukh.vocabulary.yaml_values import Phrases, read_rules
from slukh.vocabulary.yielding import as_stock, give_way

MOST_FILES = 100
HOME_ASSISTANT = "home-assistant"
"""The name of Home Assistant's own sentences."""
USUAL_ANSWERS = {YES: "да|подтверждаю", NO: "нет|отмена|не надо"}

_YAML_SUFFIXES = (".yaml", ".yml")
_COMMON_FILE = "_common.yaml"
_TOO_MANY_FILES = noted("over the limit of {most} files in a vocabulary.")
_YAML_OPENING = re.compile(r"^(commands|intents):\s*(#.*)?$", re.MULTILINE)
_COMMENT = re.compile(r"(^|\s)#.*")


def shipped_vocabularies() -> dict[str, Path]:
    """The files of the vocabularies that ship with Slukh, by name."""
    paths = sorted(shipped("vocab").iterdir())
    return {path.stem: path for path in paths if path.suffix in (".txt", *_YAML_SUFFIXES)}


def stock_sentences() -> Path | None:
    """The file of Home Assistant's own Russian sentences; None if their package is missing."""
    package = find_spec("home_assistant_intents")
    return Path(package.origin).parent / "data" / "ru.json" if package and package.origin else None


def locate(name: str | os.PathLike[str], folder: Path = Path()) -> Path:
    """A file, looked for from `folder`, or else the shipped vocabulary of that name."""
    path = folder / os.path.expanduser(name)  # noqa: PTH111 - Path's raises for an unknown user
    known = shipped_vocabularies()
    is_name = name in known or name == HOME_ASSISTANT
    if os.path.exists(path) and not (path.is_dir() and is_name):  # noqa: PTH110
        return path
    if isinstance(name, str) and name in known:
        return known[name]
    if name == HOME_ASSISTANT:
        if stock := stock_sentences():
            return stock
        raise bad_input(
            "Home Assistant's sentences are in the package home-assistant-intents. "
            'In a clone, run: pip install ".[home-assistant]"'
        )
    hint = suggest(Path(name).name, known)
    raise bad_input(
        "{path}: there is no such file or shipped vocabulary.{hint}", path=path, hint=hint
    )


@dataclass
class _Loading:
    """What the files of one vocabulary share."""

    files: list[Path]
    home: Mapping[str, ValueList]
    budget: Budget = field(default_factory=Budget)
    rules: dict[str, str] = field(default_factory=dict)
    slots: set[str] = field(default_factory=set)
    lists: Counter[str] = field(default_factory=Counter)

    def tree(self, path: Path, text: str) -> Node:
        root = parse_yaml(text, str(path))
        self.budget.charge_tree(root)
        return root

    def read(self, path: Path) -> str:
        if len(self.files) >= MOST_FILES:
            raise Place(str(path)).error(_TOO_MANY_FILES, most=MOST_FILES)
        self.files.append(path.absolute())
        return read_text(path)


def load_files(
    sources: Sequence[Path | Node], files: list[Path], home: Mapping[str, ValueList] | None = None
) -> Definition:
    """The definition in some files or trees. Each file that is read is added to `files`.

    `home` has lists for Home Assistant's sentences. Of those, the same intent may be in several.
    """
    loading = _Loading(files, home or {})
    definition = _load(sources[0], (), loading)
    for path in sources[1:]:
        if isinstance(path, Node) or not any(map(path.samefile, files)):
            _join(definition, _load(path, (), loading))
    definition.modes = {
        mode: {definition.command_named(name): place for name, place in commands.items()}
        for mode, commands in definition.modes.items()
    }
    if any(command.confirm for command in (definition.commands | definition.controls).values()):
        place = sources[0].place if isinstance(sources[0], Node) else Place(str(sources[0]))
        for name, phrases in USUAL_ANSWERS.items():
            say = (Template(place, parse_template(phrases)),)
            definition.controls.setdefault(name, CommandDefinition(place, say))
    return definition


def _load(path: Path | Node, within: tuple[Path, ...], loading: _Loading) -> Definition:
    if isinstance(path, Node):
        loading.budget.charge_tree(path)
        if is_sentence_file(path):
            return _sentences([path], [], loading)
        return _sections(path, Path(), within, loading)
    if path.is_dir():
        return _folder(path, loading)
    text = loading.read(path)
    if path.suffix.lower() not in (*_YAML_SUFFIXES, ".json") and not _YAML_OPENING.search(text):
        loading.budget.charge_text(text, Place(str(path)))
        refuse_other_format(text, str(path))
        lines = enumerate(text.split("\n"), 1)
        return _list((Place(str(path), n), _COMMENT.sub("", line)) for n, line in lines)

    root = loading.tree(path, text)
    if is_sentence_file(root):
        beside = path.with_name(_COMMON_FILE)
        is_helped = beside != path and beside.is_file()
        common = [loading.tree(beside, loading.read(beside))] if is_helped else []
        return _sentences([root], common, loading)
    definition = _sections(root, path.parent, (*within, path.resolve()), loading)
    if is_shipped(path):
        as_stock(definition)
    return definition


def is_shipped(path: Path) -> bool:
    """Whether a vocabulary's file is one of those that come with Slukh."""
    return path.resolve().is_relative_to(shipped("vocab").resolve())


def _sections(root: Node, folder: Path, within: tuple[Path, ...], loading: _Loading) -> Definition:
    """The definition in a tree of Slukh's own format, whose includes are found from `folder`."""
    sections = read_sections(root)
    rules = read_rules(sections.get("rules"), "`rules`")
    loading.rules = rules | loading.rules
    loading.slots |= set(sections["slots"].entries("`slots`") if "slots" in sections else ())
    includes = sections["include"].items() if "include" in sections else []
    included = [_include(node, folder, within, loading) for node in includes]
    definition = read_definition(sections, Phrases(loading.budget, Syntax(loading.rules | rules)))
    for other in included:
        _join(definition, other)
    return definition


def _join(definition: Definition, other: Definition) -> None:
    give_way(definition, other)
    definition.absorb(other)


def _include(node: Node, folder: Path, within: tuple[Path, ...], loading: _Loading) -> Definition:
    try:
        other = locate(node.text(tr("a file to include")), folder)
    except InputError as error:
        raise node.place.error("cannot include {error}", error=error) from None
    if other.resolve() in within:
        cycle = " → ".join(file.name for file in (*within, other))
        raise node.place.error(
            "the includes form a cycle: {cycle}. Remove one of them.", cycle=cycle
        )
    if len(loading.files) >= MOST_FILES:
        raise node.place.error(_TOO_MANY_FILES, most=MOST_FILES)
    return (
        Definition() if any(map(other.samefile, loading.files)) else _load(other, within, loading)
    )


def _folder(path: Path, loading: _Loading) -> Definition:
    """The sentence files of a folder: Home Assistant's `custom_sentences`, or the `ru` in it."""
    loading.files.append(path.absolute())
    inner = path / "ru" if (path / "ru").is_dir() else path
    paths = sorted(file for file in inner.glob("*") if file.suffix.lower() in _YAML_SUFFIXES)
    roots = [loading.tree(file, loading.read(file)) for file in paths]
    if not any(map(is_sentence_file, roots)):
        raise Place(str(path)).error(
            "is a directory, with none of Home Assistant's sentence files in it. Name a file."
        )
    return _sentences(roots, [], loading)


def _sentences(roots: list[Node], common: list[Node], loading: _Loading) -> Definition:
    """The definition that some of Home Assistant's sentence files make together.

    As in Home Assistant, they may use the rules and lists of its own sentences.
    """
    stock, name = stock_sentences(), roots[0].place.file
    if name == str(stock):
        name = HOME_ASSISTANT
    elif stock:
        common = [parse_yaml(read_text(stock), str(stock)), *common]
    around = Surroundings(common, loading.home, loading.slots, loading.lists)
    return read_intents(name, roots, around, loading.budget)


def load_phrases(phrases: Iterable[str]) -> Definition:
    """A definition in which each plain phrase is a command, as in a text file's lines."""
    listed = list(phrases)
    for phrase in listed:
        if not isinstance(phrase, str):
            raise bad_input("a phrase must be a string, not {phrase}.", phrase=quote(repr(phrase)))
    Budget().charge_text(" ".join(listed), Place(tr("the list of phrases")))
    return _list(
        (Place(tr("phrase {n}", n=n)), clean(phrase)) for n, phrase in enumerate(listed, 1)
    )


def load_sentence(text: str) -> tuple[Definition, Place]:
    """One text to be aligned, as a vocabulary of one phrase."""
    place = Place(tr("the text"))
    return _list([(place, clean(text))]), place


def _list(lines: Iterable[tuple[Place, str]]) -> Definition:
    """A definition with a command for each phrase. A repeat, in any spelling, is the same one."""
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
