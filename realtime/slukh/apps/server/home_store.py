"""The last home that Home Assistant gave, kept for a start when it is away."""

import hashlib
import logging
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ValidationError

from slukh.runtime.messages import tr
from slukh.runtime.storage import data_folder, replace_file
from slukh.vocabulary.home import Home

log = logging.getLogger(__name__)


class _Stored(BaseModel):
    version: Literal[1]
    home: Home


def load_home(url: str) -> Home | None:
    """The stored home of the Home Assistant at `url`, or None.

    It is only a copy, so one that cannot be read is as good as none.
    """
    try:
        return _Stored.model_validate_json(_path(url).read_bytes()).home
    except (OSError, ValidationError):
        return None


def store_home(url: str, home: Home) -> None:
    """Save the home of the Home Assistant at `url` for the next start. A failure only warns."""
    try:
        replace_file(_path(url), _Stored(version=1, home=home).model_dump_json().encode())
    except (OSError, ValueError) as error:
        log.warning(tr("the home cannot be stored for the next start: %s"), error)


def _path(url: str) -> Path:
    name = hashlib.sha256(url.encode()).hexdigest()[:16]
    return data_folder() / "homes" / f"{name}.json"
