"""What the tray's menu and the first run have been told, and the user's own commands."""

import json
import logging
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from slukh.runtime.messages import bad_input, tr
from slukh.runtime.storage import replace_file
from slukh.settings.loading import user_settings_file
from slukh.text.files import read_text

FORMAT_VERSION = 1
# A file may lack these, which came after the format.
_LATER = {"has_sounds": False, "idle_minutes": 0}
_EXAMPLE = """version: 1
include: desktop

commands:
#  signature: {say: поставь подпись, type: "С уважением,\\nАнна"}
#  notes: {say: открой заметки, open: ~/notes.txt}
"""

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Preferences:
    """The choices that the user has made in the tray's menu and in the first run."""

    microphone: str | None = None
    sensitivity: float | None = None
    """It overrides the setting of that name, unless it is None."""
    has_agreed: bool = False
    """Whether the user has agreed to commands being carried out."""
    has_practised: bool = False
    has_sounds: bool = False
    idle_minutes: int = 0
    """After so long with no command, Slukh goes to sleep; with 0, never."""

    def save(self) -> None:
        """Write them to `desktop.json`, beside the user's settings file."""
        stored = {"version": FORMAT_VERSION, **asdict(self)}
        replace_file(_path(), json.dumps(stored, ensure_ascii=False, indent=2).encode())


def load_preferences() -> Preferences:
    """The saved preferences, or the defaults if there are none.

    A damaged file is set aside, since nobody may be at hand to mend it.
    """
    path = _path()
    if not path.exists():
        return Preferences()
    try:
        stored = json.loads(read_text(path))
        is_later = stored["version"] > FORMAT_VERSION
        if not is_later:
            known = {f.name: (_LATER | stored)[f.name] for f in fields(Preferences)}
            return _checked(Preferences(**known))
    except (ValueError, TypeError, KeyError, RecursionError):
        aside = path.replace(path.with_suffix(".damaged"))
        log.warning(tr("{path} is damaged, and is now {aside}.", path=path, aside=aside.name))
        return Preferences()
    raise bad_input("{path} is from a later Slukh. Upgrade, or delete it.", path=path)


def own_commands() -> Path:
    """The path of the user's `commands.yaml`, which is made from an example if it is not there."""
    path = user_settings_file().with_name("commands.yaml")
    if not path.exists():
        note = tr("Your own commands go here, and hold as soon as the file is saved.")
        replace_file(path, f"# {note}\n{_EXAMPLE}".encode())
    return path


def _path() -> Path:
    return user_settings_file().with_name("desktop.json")


def _checked(found: Preferences) -> Preferences:
    is_sound = (
        isinstance(found.microphone, str | None)
        and (found.sensitivity is None or 0 <= found.sensitivity <= 1)
        and {type(found.has_agreed), type(found.has_practised), type(found.has_sounds)} == {bool}
        and found.idle_minutes >= 0
    )
    if not is_sound:
        raise ValueError
    return found
