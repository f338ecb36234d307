"""Commands that were taught by voice. Each is one line of the user's own file of commands."""

import json
import re
from collections.abc import Sequence
from pathlib import Path

import yaml

from slukh import Vocabulary
from slukh.runtime.messages import bad_input
from slukh.runtime.storage import replace_file
from slukh.text.files import read_text
from slukh.vocabulary.loading import is_shipped

Step = dict[str, str]
"""An action's kind and its argument, as in a command's `do`."""

_LINE = re.compile(r'^ *"([^"\n]+)": \{"say": "\1", "do": \[.*\]\},?\n', re.MULTILINE)


def learned_in(path: Path) -> list[str]:
    """The phrases of the commands that `learn` has put into a file."""
    return _LINE.findall(read_text(path) + "\n")


def learn(path: Path, phrase: str, steps: Sequence[Step]) -> None:
    """Add a command, in place of one that was learned for the same phrase."""
    text = _without(phrase, read_text(path))
    entry = json.dumps({phrase: {"say": phrase, "do": steps}}, ensure_ascii=False)[1:-1]
    try:
        root = yaml.compose(text, yaml.SafeLoader)
    except yaml.YAMLError:
        root = None
    if not isinstance(root, yaml.MappingNode):
        raise bad_input("{path} is no vocabulary in YAML, or has a mistake.", path=path)
    key, commands = next(((k, v) for k, v in root.value if k.value == "commands"), (None, None))
    if key is None or commands is None:
        place, line = len(text), f"commands:\n  {entry}\n"
    elif getattr(commands, "flow_style", False):
        place, line = commands.start_mark.index + 1, f"\n  {entry},\n  "
    else:
        indent = commands.start_mark.column if commands.value else key.start_mark.column + 2
        place, line = text.index("\n", key.end_mark.index) + 1, f"{' ' * indent}{entry}\n"
    _save(path, text[:place] + line + text[place:])


def forget(path: Path, phrase: str) -> None:
    """Remove a command that was learned."""
    _save(path, _without(phrase, read_text(path)))


def _without(phrase: str, text: str) -> str:
    return _LINE.sub(lambda found: "" if found[1] == phrase else found[0], text.rstrip("\n") + "\n")


def _save(path: Path, text: str) -> None:
    """Replace the file, but only by one that loads; `InputError` otherwise."""
    if is_shipped(path):
        raise bad_input("a shipped vocabulary is not changed. Start without --vocab.")
    trial = replace_file(path.with_name(f".{path.name}"), text.encode())
    try:
        Vocabulary(trial)
    finally:
        trial.unlink(missing_ok=True)
    replace_file(path.resolve(), text.encode())
