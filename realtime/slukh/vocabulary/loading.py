"""Finds a vocabulary's files and reads them into one definition."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from slukh.errors import InputError
from slukh.runtime.messages import bad_input, noted, tr
from slukh.runtime.resources import shipped
from slukh.text.files import clean, given_text, read_text
from slukh.text.places import Place, quote, suggest
from slukh.text.yamltree import Node, parse_yaml
from slukh.vocabulary.budget import Budget
from slukh.vocabulary.definition import NO, YES, CommandDefinition, Definition, Template
from slukh.vocabulary.intent_lists import ValueList
from slukh.vocabulary.intents import Surroundings, is_sentence_file, known_sections, read_intents
from slukh.vocabulary.signs import refuse_other_format
from slukh.vocabulary.spellings import spelled_words
from slukh.vocabulary.templates import Syntax, parse_plain, parse_template, tidy
from slukh.vocabulary.yaml_format import read_definition, read_sections
from slukh.vocabulary.yaml_values import Phrases, read_rules
from slukh.vocabulary.yielding import as_stock, give_way

MOST_FILES = 100
# A folder with more in it than this is some other folder, and is not searched to its end.
MOST_ENTRIES = 10_000
HOME_ASSISTANT = "home-assistant"
"""The name of Home Assistant's own sentences."""
USUAL_ANSWERS = {YES: "да|подтверждаю", NO: "нет|отмена|не надо"}

_YAML_SUFFIXES = (".yaml", ".yml")
_COMMON_FILE = "_common.yaml"
_TOO_MANY_FILES = noted("over the limit of {most} files in a vocabulary.")
# A file with another suffix is YAML only if it has this, since a phrase may hold a colon.
_YAML_OPENING = re.compile(r"^(commands|intents):\s*(#.*)?$", re.MULTILINE)
_TEXT = re.compile(r"[\r\n]|^\s*$|^\W*\{|^\s*[a-z_]{2,}: ")
# A string has no suffix to go by, so any key or brace that begins a line makes it YAML.
_YAML_TEXT = re.compile(r"^(\s*\{|[a-z_]+:(\s|$))", re.MULTILINE)
_COMMENT = re.compile(r"(^|\s)#.*")


class Text(NamedTuple):
    """What a vocabulary's file would hold, given by a program."""

    text: str
    place: Place


def is_text(source: str) -> bool:
    """Whether a string is a vocabulary's text, and not a name: it is blank, lines or YAML."""
    return bool(_TEXT.search(source)) and not os.path.exists(source)  # noqa: PTH110 - never raises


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
    custom: list[Node] = field(default_factory=list)
    """The user's sentence files so far. Their lists and rules extend those of the stock ones."""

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
    sources: Sequence[Path | Node | Text],
    files: list[Path],
    home: Mapping[str, ValueList] | None = None,
) -> Definition:
    """The definition in some files or trees. Each file that is read is added to `files`.

    `home` has lists for Home Assistant's sentences. Of those, the same intent may be in several.
    """
    loading = _Loading(files, home or {})
    definition = _load(sources[0], (), loading)
    for path in sources[1:]:
        if not isinstance(path, Path) or not any(map(path.samefile, files)):
            _join(definition, _load(path, (), loading))
    definition.modes = {
        mode: {definition.command_named(name): place for name, place in commands.items()}
        for mode, commands in definition.modes.items()
    }
    if any(command.confirm for command in (definition.commands | definition.controls).values()):
        place = Place(str(sources[0])) if isinstance(sources[0], Path) else sources[0].place
        for name, phrases in USUAL_ANSWERS.items():
            say = (Template(place, parse_template(phrases)),)
            definition.controls.setdefault(name, CommandDefinition(place, say))
    return definition


def _load(path: Path | Node | Text, within: tuple[Path, ...], loading: _Loading) -> Definition:
    if isinstance(path, Text):
        text = given_text(path.text, name := path.place.file)
        if not _YAML_TEXT.search(text):
            return _lines(text, name, loading)
        path = parse_yaml(text, name)
    if isinstance(path, Node):
        loading.budget.charge_tree(path)
        if is_sentence_file(path):
            return _sentences([path], [], loading)
        return _sections(path, Path(), within, loading)
    if path.is_dir():
        return _folder(path, loading)
    text = loading.read(path)
    if path.suffix.lower() not in (*_YAML_SUFFIXES, ".json") and not _YAML_OPENING.search(text):
        return _lines(text, str(path), loading)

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


def _lines(text: str, name: str, loading: _Loading) -> Definition:
    """The definition in a text that has one phrase a line."""
    loading.budget.charge_text(text, Place(name))
    refuse_other_format(text, name)
    lines = enumerate(text.split("\n"), 1)
    return _list((Place(name, n), _COMMENT.sub("", line)) for n, line in lines)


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
    # Home Assistant's own sentences are read last, since the user's files may extend their rules.
    order = sorted(range(len(includes)), key=lambda n: includes[n].value == HOME_ASSISTANT)
    loaded = {n: _include(includes[n], folder, within, loading) for n in order}
    included = [loaded[n] for n in sorted(loaded)]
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
    inner = path / "ru" if (path / "ru").is_dir() else path
    found = sorted(islice(inner.rglob("*"), MOST_ENTRIES))
    # A folder's stamp tells of a file that is new in it.
    loading.files += (
        one.absolute() for one in dict.fromkeys((path, inner, *found)) if one.is_dir()
    )
    paths = [one for one in found if one.suffix.lower() in _YAML_SUFFIXES and one.is_file()]
    roots, notices = [], []
    for file in paths:
        text = loading.read(file)
        root = loading.tree(file, text) if _COMMENT.sub("", text).strip(" \n-") else None
        if root and isinstance(root.value, dict) and not (loading.home and file.suffix != ".yaml"):
            roots.append(known_sections(root) if loading.home else root)
        else:
            notices.append(tr("{file}: left out, as Home Assistant does not read it.", file=file))
    if not any(map(is_sentence_file, roots)) and not (loading.home and paths):
        raise Place(str(path)).error(
            "is a directory, with none of Home Assistant's sentence files in it. Name a file."
        )
    definition = _sentences(roots, [], loading) if roots else Definition()
    definition.notices += notices
    return definition


def _sentences(roots: list[Node], common: list[Node], loading: _Loading) -> Definition:
    """The definition that some of Home Assistant's sentence files make together.

    As in Home Assistant, their rules and lists are merged into those of its own sentences.
    """
    stock, name = stock_sentences(), roots[0].place.file
    if name == str(stock):
        name, shared = HOME_ASSISTANT, [*roots, *loading.custom]
    else:
        loading.custom += (one for one in (*common, *roots) if one not in loading.custom)
        before = [parse_yaml(read_text(stock), str(stock))] if stock else []
        shared = [*before, *loading.custom]
    around = Surroundings(shared, loading.home, loading.slots, loading.lists)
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
