"""Deleting the large model, which needs none of the packages that building it does."""

from collections.abc import Collection
from pathlib import Path

from slukh.acoustics.large import ANY_LARGE, models_folder
from slukh.runtime.storage import PARTIAL


def remove_large(*, but: Collection[Path] = ()) -> bool:
    """Delete every large model, whole or half written, and return whether there was one."""
    found = {path for kind in (ANY_LARGE, f"*{PARTIAL}") for path in models_folder().glob(kind)}
    for path in found - {*but}:
        path.unlink(missing_ok=True)
    return bool(found)
