"""A program written against a release keeps working."""

import json
from pathlib import Path

import pytest

from tests.release.surface import PARTS

RELEASES = sorted(Path(__file__).with_name("surfaces").glob("*.json"))
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def accepts_the_same_calls(released, current):
    """Parameters may be added, if they have defaults and move none of the others."""
    in_order = [p for p in released if p[1] in POSITIONAL]
    added = [p for p in current if p not in released]
    return (
        current[: len(in_order)] == in_order
        and all(p in current for p in released)
        and all(default is not None or kind.startswith("VAR") for _, kind, default in added)
    )


def still_holds(released, current):
    if isinstance(released, list) and isinstance(current, list):
        return accepts_the_same_calls(released, current)
    if isinstance(released, dict) and current is not None:
        return current in (released, released | {"required": False})
    return current == released or (released, current) == ("attribute", "writable")


def form_of(name, current):
    """A flag that has no list of choices any more takes each of those that it had."""
    flag, is_choice, _ = name.partition("=")
    is_free = is_choice and flag in current and not any(n.startswith(f"{flag}=") for n in current)
    return {"required": False} if is_free else current.get(name)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
@pytest.mark.parametrize("part", PARTS)
def test_all_that_was_released_is_still_there(release, part):
    current = PARTS[part]()
    rows = [row[1:] for row in json.loads(release.read_text(encoding="utf-8")) if row[0] == part]
    assert rows
    assert [name for name, form in rows if not still_holds(form, form_of(name, current))] == []


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_no_released_command_needs_a_new_flag(release):
    known = {name for _, name, _ in json.loads(release.read_text(encoding="utf-8"))}
    needed = {name for name, form in PARTS["flags"]().items() if form["required"]} - known
    assert [n for n in needed if n.replace(" argument", " -").partition(" -")[0] in known] == []


@pytest.mark.parametrize(
    "current",
    [
        [],
        [["b", "POSITIONAL_OR_KEYWORD", "1"]],
        [["a", "POSITIONAL_OR_KEYWORD", "2"]],
        [["a", "KEYWORD_ONLY", "1"]],
        [["b", "POSITIONAL_OR_KEYWORD", "0"], ["a", "POSITIONAL_OR_KEYWORD", "1"]],
        [["a", "POSITIONAL_OR_KEYWORD", "1"], ["b", "KEYWORD_ONLY", None]],
        None,
    ],
)
def test_a_break_of_a_signature_is_noticed(current):
    assert not still_holds([["a", "POSITIONAL_OR_KEYWORD", "1"]], current)
