"""Slukh's entry in the menu of a Linux desktop. On Windows, the installer makes one."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

import platformdirs

from slukh.apps.tray.autostart import NAME, desktop_entry
from slukh.apps.tray.icon import SIZE, icon_of
from slukh.runtime.storage import data_folder, replace_file


def can_be_in_menu() -> bool:
    """Whether this system's menu is made of desktop entries."""
    platform: str = sys.platform
    return platform not in {"win32", "darwin"}


def is_in_menu() -> bool:
    """Whether the entry is there."""
    return _path().exists()


def put_in_menu(wanted: bool, options: Sequence[str] = ()) -> None:
    """Add or remove the entry that runs `slukh desktop` with `options`. Qt must be started."""
    icon = data_folder() / f"{NAME}.png"
    if not wanted:
        for path in (_path(), icon):
            path.unlink(missing_ok=True)
        return
    icon.parent.mkdir(parents=True, exist_ok=True)
    icon_of("listening").pixmap(SIZE).save(os.fspath(icon))
    fields = {
        "Icon": os.fspath(icon),
        "Categories": "Utility;Accessibility;",
        "GenericName": "Voice control",
        "GenericName[ru]": "Управление голосом",
        "Keywords[ru]": "Слух;голос;диктовка;",
    }
    replace_file(_path(), desktop_entry(options, fields))


def _path() -> Path:
    return platformdirs.user_data_path("applications") / f"{NAME}.desktop"
