"""Installing the large model: fetch and check Whisper's weights, merge the adapters, and store it.

Until the last step, everything is in memory, so that a kill leaves nothing behind.
"""

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from slukh.acoustics.large import ROOM_MB, large_attention_paths, large_path, models_folder
from slukh.acoustics.tokens import WORDS, Tokens
from slukh.errors import SlukhError
from slukh.installing.checkpoint import Checkpoint, digest_of, read_tensors
from slukh.installing.network import Weights, attention_decoder, attention_encoder, phoneme_encoder
from slukh.installing.removing import remove_large
from slukh.runtime.messages import bad_input, tr
from slukh.runtime.storage import replace_file
from slukh.units import Floats

ENCODER, DECODER = "model.encoder.", "model.decoder."


@dataclass(frozen=True)
class Adapters:
    """What Slukh ships of one network of the large model; `training/adapting.py` writes it."""

    base_names: list[str]
    base_bytes: int
    base_digest: str
    """These three describe the tensors of Whisper that it was trained on."""
    weights: dict[str, Floats]
    """Low-rank pairs, `NAME.up.weight` and `NAME.down.weight`, and any tensors that are new."""
    facts: dict[str, Any]
    """The phoneme encoder's `prior`, or the attention model's `tokens`, `rows` and `prompt`."""

    @classmethod
    def load(cls, path: Path) -> "Adapters":
        """The adapters in a file."""
        with np.load(path, allow_pickle=False) as stored:
            facts = {name: stored[name] for name in stored if "." not in name}
            weights = {name: stored[name].astype(np.float32) for name in stored if "." in name}
        base = (facts.pop(f"base_{name}").tolist() for name in ("names", "bytes", "digest"))
        return cls(next(base), next(base), next(base), weights, facts)

    def merged_into(self, base: Weights, prefix: str) -> dict[str, Floats]:
        """Its base tensors whose names begin with `prefix`, without that, and adapted."""
        weights = _under(prefix, {name: base[name] for name in self.base_names})
        for name, tensor in self.weights.items():
            layer, is_pair, _ = name.partition(".up.")
            if is_pair:
                change = tensor @ self.weights[f"{layer}.down.weight"]
                weights[f"{layer}.weight"] = weights[f"{layer}.weight"] + change
            elif ".down." not in name:
                weights[name] = tensor
        return weights


def install(
    checkpoint: Checkpoint, phonemes: Adapters, attention: Adapters, advance: Callable[[int], None]
) -> list[Path]:
    """Build and store the model, and return its files. `advance` counts the bytes that arrive."""
    paths, folder = [large_path(), *large_attention_paths()], models_folder()
    folder.mkdir(parents=True, exist_ok=True)
    if (free_mb := shutil.disk_usage(folder).free // 10**6) < ROOM_MB:
        raise SlukhError(
            tr(
                "{parent}: has {free_mb} MB free, and the model needs {room_mb}.",
                parent=folder,
                free_mb=free_mb,
                room_mb=ROOM_MB,
            )
        )
    # The attention model has all of Whisper in it.
    base = read_base(checkpoint, attention, advance)
    contents = build_phoneme_encoder(base, phonemes), *build_attention_model(base, attention)
    for path, content in zip(paths, contents, strict=True):
        replace_file(path, content)
    remove_large(but=paths)
    return paths


def read_base(
    checkpoint: Checkpoint, adapters: Adapters, advance: Callable[[int], None]
) -> Weights:
    """The tensors of Whisper that some adapters were trained on, checked by their digest."""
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
    return base


def build_phoneme_encoder(base: Weights, adapters: Adapters) -> bytes:
    """The ONNX model of the large phoneme encoder."""
    return phoneme_encoder(adapters.merged_into(base, ENCODER), adapters.facts["prior"])


def build_attention_model(base: Weights, adapters: Adapters) -> tuple[bytes, bytes]:
    """The ONNX models of the large attention model's encoder and decoder."""
    tokens, decoder = Tokens.from_json(adapters.facts["tokens"].item()), _under(DECODER, base)
    table = decoder["embed_tokens.weight"] = decoder["embed_tokens.weight"][adapters.facts["rows"]]
    table[tokens.prompts[WORDS]] = adapters.facts["prompt"]
    encoder = adapters.merged_into(base, ENCODER)
    return attention_encoder(encoder, decoder), attention_decoder(decoder, tokens)


def _under(prefix: str, tensors: Weights) -> dict[str, Floats]:
    return {n.removeprefix(prefix): tensor for n, tensor in tensors.items() if n.startswith(prefix)}
