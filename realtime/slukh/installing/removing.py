"""Deleting a model, which needs none of the packages that installing it does."""

import shutil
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


def remove_folder(folder: Path) -> bool:
    """Delete the folder of a model of `onnx-asr`, and return whether it was there."""
    if was_there := folder.is_dir():
        shutil.rmtree(folder)
    return was_there
