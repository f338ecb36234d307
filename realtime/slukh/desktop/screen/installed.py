"""The programs that are installed, as each system's own menu lists them."""

import configparser
import os
import re
import shlex
import shutil
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from slukh.desktop.screen.names import in_accusative, key, names_of
from slukh.text.files import stamps_of

LARGEST_ENTRY = 200_000
# A shorter word of a name does not stand for it, unless it is one like VLC or «1С».
SHORTEST_WORD = 4

_TERMINALS = ("x-terminal-emulator", "konsole", "foot", "alacritty", "xterm")
_ESCAPES = {"s": " ", "n": "\n", "t": "\t", "r": "\r", "\\": "\\"}


@dataclass(frozen=True)
class Program:
    """An installed program: its names, its menu entry's path, and how it is started."""

    names: tuple[str, ...]
    path: Path
    command: tuple[str, ...] = ()
    """Its command line; empty where the system opens `path` itself."""
    kinds: tuple[str, ...] = ()
    """Its generic names, such as «Веб-браузер»."""
    classes: frozenset[str] = frozenset()
    """The classes of its windows, in lower case."""
    folder: str = ""
    """Where it starts, if that is not the home folder."""
    bus_name: str = ""
    """Its name on the session bus, if it has no command line and is started through that."""
    app_id: str = ""
    """Its id, if it is one of Windows's Store apps, which have no file in the menu."""


class Installed:
    """A cache of the installed programs, read again only after the menus' folders have changed."""

    def __init__(self) -> None:
        self._stamp: object = None
        self._programs: dict[Program, tuple[str, ...]] = {}

    def programs(self) -> dict[Program, tuple[str, ...]]:
        """Each installed program, with the names that may be said for it."""
        folders = [folder for folder in _folders() if os.path.isdir(folder)]  # noqa: PTH112
        stamp = stamps_of([*folders, *_packages()])
        if stamp != self._stamp:
            self._programs, self._stamp = _named([*_found(folders), *_store_apps()]), stamp
        return self._programs


def _named(programs: list[Program]) -> dict[Program, tuple[str, ...]]:
    """Each program, with the names that may be said for it.

    Those are its own names; and its kind or one word of a name, if those are no other program's.
    """
    own = {one: [n for name in one.names for n in names_of(name)[:2]] for one in programs}
    more = {
        one: [
            *(n for kind in one.kinds for n in names_of(kind)[:1]),
            *(word for name in names for word in name.split() if _can_stand_alone(word)),
        ]
        for one, names in own.items()
    }
    for one, names in more.items():
        names += [*(word for name in names + own[one] for word in in_accusative(name))]
    users = Counter(spelled for one in own for spelled in set(map(key, own[one] + more[one])))
    return {
        one: tuple(dict.fromkeys([*own[one], *(n for n in more[one] if users[key(n)] == 1)]))
        for one in own
    }


def _can_stand_alone(word: str) -> bool:
    return len(word) >= SHORTEST_WORD - word.isupper() or bool(re.fullmatch(r"\d+[^\W\d]", word))


def _folders() -> list[Path]:
    platform: str = sys.platform
    if platform == "win32":
        homes = filter(None, map(os.environ.get, ("APPDATA", "PROGRAMDATA")))
        return [Path(home, "Microsoft/Windows/Start Menu/Programs") for home in homes]
    if platform == "darwin":
        return [Path.home() / "Applications", Path("/Applications"), Path("/System/Applications")]
    own = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share"
    shared = os.environ.get("XDG_DATA_DIRS") or "/usr/local/share:/usr/share"
    return [Path(home, "applications") for home in (own, *filter(None, shared.split(":")))]


def _found(folders: list[Path]) -> Iterator[Program]:
    platform: str = sys.platform
    patterns = {"win32": ["**/*.lnk"], "darwin": ["*.app", "*/*.app"]}.get(platform)
    # Of two entries with one name, the first hides the second.
    paths: dict[Path, Path] = {}
    for folder in folders:
        for pattern in patterns or ["**/*.desktop"]:
            for path in sorted(folder.glob(pattern)):
                paths.setdefault(path.relative_to(folder), path)
    for path in paths.values():
        if patterns and not re.match("uninstall|удалить|деинсталл", path.stem.lower()):
            yield _shortcut(path) if platform == "win32" else Program((path.stem,), path)
        elif not patterns:
            with suppress(OSError, ValueError, KeyError, configparser.Error):
                yield from _entry(path)


def _shortcut(path: Path) -> Program:
    from slukh.desktop.win32.start_menu import described

    shown, program = described(path)
    names = tuple(dict.fromkeys(filter(None, (shown, path.stem))))
    return Program(names, path, classes=frozenset({program} - {""}))


def _packages() -> list[Path]:
    """The folder that changes when a Store app comes or goes; none on another system."""
    platform: str = sys.platform
    home = os.environ.get("LOCALAPPDATA") if platform == "win32" else None
    return [Path(home, "Packages")] if home else []


def _store_apps() -> Iterator[Program]:
    for folder in filter(Path.is_dir, _packages()):
        from slukh.desktop.win32.start_menu import package_name, store_apps

        for name, app_id in store_apps():
            yield Program((name,), folder, classes=frozenset({package_name(app_id)}), app_id=app_id)


def _entry(path: Path) -> Iterator[Program]:
    """The program in a `.desktop` file, or nothing if a menu would not offer it.

    It follows freedesktop.org's Desktop Entry Specification.
    """
    if not path.is_file() or path.stat().st_size > LARGEST_ENTRY:
        return
    text = path.read_text(encoding="utf-8-sig", errors="replace")
    # Most of a file is other languages.
    lines = (one.strip() for one in text.splitlines() if not re.match(r"[\w-]+\[(?!ru)", one))
    parser = configparser.ConfigParser(interpolation=None, strict=False, delimiters=("=",))
    parser.read_file(lines)
    entry = {name: _unescaped(value) for name, value in parser["Desktop Entry"].items()}
    names, kinds = (
        tuple(filter(None, (entry.get(field + tag) for tag in ("[ru_ru]", "[ru]", ""))))
        for field in ("name", "genericname")
    )
    if not names or not _is_listed(entry):
        return
    classes = frozenset({path.stem.lower(), entry.get("startupwmclass", "").lower()} - {""})
    program = Program(names, path, (), kinds, classes, entry.get("path", ""))
    command = _command(entry.get("exec", ""), {"c": names[0], "k": os.fspath(path), "%": "%"})
    if not command and entry.get("dbusactivatable") == "true":
        yield replace(program, bus_name=path.stem)
    if not command:
        return
    if "/" in command[0]:
        command[0] = os.fspath(Path(program.folder, command[0]))
    if shutil.which(entry.get("tryexec", command[0])):
        if entry.get("terminal") == "true":
            command = [next(filter(shutil.which, _TERMINALS), _TERMINALS[0]), "-e", *command]
        yield replace(program, command=tuple(command))


def _is_listed(entry: dict[str, str]) -> bool:
    here = set(os.environ.get("XDG_CURRENT_DESKTOP", "").split(":")) - {""}
    only, never = (
        set(entry.get(name, "").split(";")) - {""} for name in ("onlyshowin", "notshowin")
    )
    is_hidden = "true" in {entry.get("nodisplay"), entry.get("hidden")} or here & never
    return entry.get("type") == "Application" and not is_hidden and bool(not only or here & only)


def _unescaped(value: str) -> str:
    return re.sub(r"\\([sntr\\])", lambda match: _ESCAPES[match[1]], value)


def _command(line: str, fields: dict[str, str]) -> list[str]:
    """The arguments in an `Exec` line. A code that `fields` lacks, such as `%f`, is dropped."""

    def filled(match: re.Match[str]) -> str:
        return match[1] or fields.get(match[2], "")

    words = shlex.split(line)
    kept = (word for word in words if not re.fullmatch("%[a-zA-Z]", word) or word[1] in fields)
    return [re.sub(r"\\([$`])|%([%a-zA-Z])", filled, word) for word in kept]
