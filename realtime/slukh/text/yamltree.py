"""YAML as a tree of strings that know their lines.

PyYAML's own loaders read `no` as a boolean and `010` as a number, let a repeated key win in
silence, and expand aliases without limit. This builds on its parser's events instead.
"""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from os import PathLike

import yaml

from slukh.errors import InputError
from slukh.runtime.messages import is_english, tr
from slukh.text.files import clean
from slukh.text.places import Place, quote, suggest

DEEPEST = 20
MOST_VALUES = 120_000
"""Keys and values in one file, counting each alias at its full size."""

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
# A value that opens with a bracket and goes on after it is a phrase, not a list or a mapping.
_PHRASE_IN_BRACKETS = re.compile(
    r"^( *(?:- +|[\w-]+: +))(?=[\[{])((?:\[[^][\n]*\]|\{[^{}\n]*\}) *[^\s#,:\]}][^#\n]*)",
    re.MULTILINE,
)


@dataclass(frozen=True, slots=True)
class Node:
    """A YAML scalar, list or mapping with its place. Every scalar is a string.

    The methods' `what` names the node in the `InputError` for a value of the wrong shape.
    """

    place: Place
    value: "str | list[Node] | dict[str, tuple[Place, Node]]"
    size: int = 1
    quoted: bool = False
    untrimmed: str | None = None

    def text(self, what: str) -> str:
        """A scalar's text, without spaces around it."""
        if not isinstance(self.value, str):
            raise self.place.error(
                "{what} must be one value. If it is, put it in quotes.", what=what
            )
        return self.value

    def verbatim(self, what: str) -> str:
        """A scalar's text, with any spaces that quotes kept around it."""
        return self.untrimmed or self.text(what)

    def items(self) -> "list[Node]":
        """A list's items; a lone value is a list of one."""
        return self.value if isinstance(self.value, list) else [self] if self.value else []

    def entries(self, what: str) -> "dict[str, tuple[Place, Node]]":
        """A mapping's values, each with the place of its key."""
        if self.value and not isinstance(self.value, dict):
            raise self.place.error("{what} must be lines of the form `name: value`.", what=what)
        return self.value if isinstance(self.value, dict) else {}

    def fields(self, what: str, known: Collection[str]) -> "dict[str, Node]":
        """A mapping's values by lower-case key. Its keys, in any case, must be among `known`."""
        fields = {}
        for key, (place, node) in self.entries(what).items():
            if key.lower() not in known:
                raise unknown_key(key, known, what, place)
            if key.lower() in fields:
                raise place.error("{key} is repeated. Remove one of the two.", key=quote(key))
            fields[key.lower()] = node
        return fields


def unknown_key(key: str, known: Collection[str], what: str, place: Place) -> InputError:
    """The error for a key that `what` cannot have, with a suggestion from `known`."""
    hint = suggest(key, known)
    return place.error("{what} cannot have {key}.{hint}", what=what, key=quote(key), hint=hint)


def parse_yaml(text: str, name: str) -> Node:
    """The tree of one YAML document. A mistake raises `InputError` at a line of the file `name`."""
    has_tabs = re.search(r"^ *\t", text, re.MULTILINE)
    text = _PHRASE_IN_BRACKETS.sub(_quote_phrase, text.expandtabs(4))
    try:
        return _Composer(yaml.parse(text, Loader=_LOADER), name).document()
    except yaml.MarkedYAMLError as error:
        unclosed = error.context and ("flow" in error.context or "scanning" in error.context)
        mark = error.context_mark if unclosed else error.problem_mark
        place = Place(name, mark.line + 1 if mark else None)
        indentation = (
            tr("Indent with spaces, not tabs") if has_tabs else tr("Check the indentation")
        )
        raise place.error(
            "not valid YAML: {problem}. {indentation}; close each bracket; and put a phrase in "
            "quotes if it has a colon, or brackets inside a list.",
            problem=error.problem if is_english() else tr("this line cannot be understood"),
            indentation=indentation,
        ) from error
    except yaml.YAMLError as error:
        raise Place(name).error("has characters that YAML does not allow.") from error


def tree_of(value: object, place: Place, depth: int = 0) -> Node:
    """The tree that a program's dicts, lists and scalars would have as a YAML document."""
    if depth > DEEPEST:
        raise place.error("nested deeper than the limit of {most} levels.", most=DEEPEST)
    if isinstance(value, str | PathLike):
        return Node(place, (text := clean(str(value))).strip(), 1, True, text)
    if isinstance(value, int | float | None):
        return Node(place, text := "" if value is None else str(value).lower(), 1, False, text)
    if not isinstance(value, Mapping | list | tuple):
        raise place.error("must be a dict, a list, a string or a number.")
    items = value.items() if isinstance(value, Mapping) else enumerate(value)
    nodes = {str(k): tree_of(v, Place(f"{place}[{k!r}]"), depth + 1) for k, v in items}
    entries = {name: (node.place, node) for name, node in nodes.items()}
    size = 1 + sum(node.size for node in nodes.values())
    return Node(place, entries if isinstance(value, Mapping) else [*nodes.values()], size)


def check_version(node: Node | None, newest: int) -> None:
    """Refuse a file in a format that a later release will define."""
    if node and node.text("version") not in map(str, range(1, newest + 1)):
        raise node.place.error(
            "format version {value} is not known; the newest is {newest}. Upgrade Slukh.",
            value=quote(node.text("version")),
            newest=newest,
        )


def _quote_phrase(match: re.Match[str]) -> str:
    return "{}'{}' ".format(match[1], match[2].strip().replace("'", "''"))


class _Composer:
    def __init__(self, events: Iterator[yaml.Event], name: str) -> None:
        self._events = events
        self._name = name
        self._anchors: dict[str, Node] = {}
        self._size = 0

    def document(self) -> Node:
        root = None
        for event in self._events:
            if isinstance(event, yaml.NodeEvent):
                node = self._node(event, 0)
                if root and root.value and node.value:
                    raise node.place.error("a second document begins here. Remove the --- line.")
                root = root if root and root.value else node
        return root or Node(Place(self._name, 1), "")

    def _node(self, event: yaml.NodeEvent, depth: int) -> Node:
        place = Place(self._name, event.start_mark.line + 1 if event.start_mark else None)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise place.error(
                    "*{anchor} is not defined above. Is a quote missing?", anchor=event.anchor
                )
            return self._count(self._anchors[event.anchor], place)
        if isinstance(event, yaml.ScalarEvent):
            scalar = Node(place, event.value.strip(), 1, bool(event.style), event.value)
            node = self._count(scalar, place)
        elif depth >= DEEPEST:
            raise place.error("nested deeper than the limit of {most} levels.", most=DEEPEST)
        else:
            before, children = self._size, []
            self._size += 1
            while isinstance(child := next(self._events), yaml.NodeEvent):
                children.append(self._node(child, depth + 1))
            size = self._size - before
            if isinstance(event, yaml.SequenceStartEvent):
                node = Node(place, children, size)
            elif getattr(event, "flow_style", False) and _is_bare_slot(children):
                node = Node(place, f"{{{children[0].value}}}")
            else:
                node = Node(place, _mapping(children), size)
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _count(self, node: Node, place: Place) -> Node:
        self._size += node.size + (len(node.value) // 100 if isinstance(node.value, str) else 0)
        if self._size > MOST_VALUES:
            raise place.error(
                "over the limit of {most:,} values, counting aliases in full.", most=MOST_VALUES
            )
        return node


def _is_bare_slot(children: list[Node]) -> bool:
    return len(children) == 2 and isinstance(children[0].value, str) and children[1].value == ""


def _mapping(children: list[Node]) -> dict[str, tuple[Place, Node]]:
    entries: dict[str, tuple[Place, Node]] = {}
    merged: dict[str, tuple[Place, Node]] = {}
    for key, node in zip(children[::2], children[1::2], strict=True):
        name = key.text(tr("a key"))
        if name == "<<":
            for other in node.items():
                merged = other.entries(tr("what << merges")) | merged
        elif name in entries:
            raise key.place.error(
                "{name} is repeated from line {line}. Rename or remove one of the two.",
                name=quote(name),
                line=entries[name][0].line,
            )
        else:
            entries[name] = (key.place, node)
    return merged | entries
