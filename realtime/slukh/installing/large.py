"""Installing the large model: fetch and check Whisper's weights, merge the adapters, and store it.

Until the last step, everything is in memory, so that a kill leaves nothing behind.
"""

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from slukh.acoustics.large import large_path
from slukh.errors import SlukhError
from slukh.installing.checkpoint import Checkpoint, digest_of, read_tensors
from slukh.installing.network import to_onnx
from slukh.installing.removing import remove_large
from slukh.runtime.messages import bad_input, tr
from slukh.runtime.resources import ADAPTERS
from slukh.runtime.storage import replace_file
from slukh.units import Floats

PREFIX = "model.encoder."
ROOM_MB = 80


@dataclass(frozen=True)
class Adapters:
    """What Slukh ships of the large model; `training/adapting.py` writes it."""

    base_names: list[str]
    base_bytes: int
    base_digest: str
    """These three describe the tensors of Whisper that it was trained on."""
    prior: Floats
    weights: dict[str, Floats]
    """Low-rank pairs, `NAME.up.weight` and `NAME.down.weight`, and the last norm and the head."""

    @classmethod
    def load(cls, path: Path = ADAPTERS) -> "Adapters":
        """The adapters in a file; by default the shipped ones."""
        with np.load(path, allow_pickle=False) as stored:
            base = (stored[f"base_{name}"].tolist() for name in ("names", "bytes", "digest"))
            weights = {name: stored[name].astype(np.float32) for name in stored if "." in name}
            return cls(next(base), next(base), next(base), stored["prior"], weights)


def install(checkpoint: Checkpoint, adapters: Adapters, advance: Callable[[int], None]) -> Path:
    """Build and store the model, and return its path. `advance` counts the bytes that arrive."""
    path = large_path()
    path.parent.mkdir(parents=True, exist_ok=True)
    if (free_mb := shutil.disk_usage(path.parent).free // 10**6) < ROOM_MB:
        raise SlukhError(
            tr(
                "{parent}: has {free_mb} MB free, and the model needs {room_mb}.",
                parent=path.parent,
                free_mb=free_mb,
                room_mb=ROOM_MB,
            )
        )
    replace_file(path, build(checkpoint, adapters, advance))
    remove_large(but=path)
    return path


def build(checkpoint: Checkpoint, adapters: Adapters, advance: Callable[[int], None]) -> bytes:
    """The ONNX model of Whisper's encoder, with the adapters merged into it."""
    try:
        base = read_tensors(checkpoint, adapters.base_names, adapters.base_bytes, advance)
        if digest_of(base) != adapters.base_digest:
            raise ValueError(tr("its weights differ, so it is damaged or is another model"))
    except ValueError as error:
        raise bad_input(
            "{name}: is not openai/whisper-small: {error}. Nothing was installed.",
            name=checkpoint.name,
            error=error,
        ) from error
    weights = {name.removeprefix(PREFIX): tensor for name, tensor in base.items()}
    for name, tensor in adapters.weights.items():
        layer, is_pair, _ = name.partition(".up.")
        if is_pair:
            weights[f"{layer}.weight"] += tensor @ adapters.weights[f"{layer}.down.weight"]
        elif ".down." not in name:
            weights[name] = tensor
    return to_onnx(weights, adapters.prior)
