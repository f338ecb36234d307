"""Writes trained networks: the small ones as ONNX, and the large ones as adapters."""

from pathlib import Path

import numpy as np
from torch import nn

from slukh.acoustics.attention import AttentionModel
from slukh.acoustics.encoder import Encoder
from slukh.acoustics.tokens import WORDS
from slukh.installing import large
from slukh.installing.hub import from_hub
from slukh.installing.network import attention_decoder, attention_encoder, phoneme_encoder
from slukh.runtime.storage import replace_file
from slukh.units import Floats
from training.adapting import save_adapters
from training.attention import AttentionNetwork
from training.network import PhonemeEncoder


def export(network: PhonemeEncoder, prior: Floats, path: Path) -> None:
    """Write the network as ONNX, with `prior`, each phoneme's share of frames, as metadata."""
    weights = _arrays(network)
    weights["embed_positions.weight"] = weights.pop("positions")
    path.write_bytes(phoneme_encoder(weights, prior, has_outliers=False))


def export_attention(network: AttentionNetwork, encoder: Path, decoder: Path) -> None:
    """Write the two halves of an attention model as ONNX."""
    weights, tokens = _arrays(network.decoder), network.kept.tokens
    weights["embed_tokens.weight"][tokens.prompts[WORDS]] = network.prompt.detach().numpy()
    encoder.write_bytes(attention_encoder(_arrays(network.encoder), weights))
    decoder.write_bytes(attention_decoder(weights, tokens))


def export_large(network: PhonemeEncoder, prior: Floats, path: Path) -> None:
    """Write the large phoneme encoder's adapters."""
    parts = ("conv", "embed_positions", *(f"layers.{n}." for n in range(len(network.layers))))
    save_adapters(network, tuple(large.ENCODER + part for part in parts), path, prior=prior)


def export_large_attention(network: AttentionNetwork, path: Path) -> None:
    """Write the large attention model's adapters, tokens and prompt."""
    save_adapters(
        network.encoder,
        (large.ENCODER, large.DECODER),
        path,
        tokens=np.array(network.kept.tokens.to_json()),
        rows=np.array(network.kept.rows, np.int32),
        prompt=network.prompt.detach().numpy(),
    )


def built_large(adapters: Path, work: Path) -> Encoder:
    """The large encoder, built from its adapters as a user's machine builds it."""
    content = large.build_phoneme_encoder(*_with_base(adapters))
    return Encoder(replace_file(work / "large.onnx", content))


def built_large_attention(adapters: Path, work: Path) -> AttentionModel:
    """The large attention model, built in the same way."""
    paths = (work / f"{adapters.stem}-{half}.onnx" for half in ("encoder", "decoder"))
    return AttentionModel(
        *map(replace_file, paths, large.build_attention_model(*_with_base(adapters)))
    )


def _with_base(path: Path) -> tuple[dict[str, Floats], large.Adapters]:
    adapters = large.Adapters.load(path)
    return large.read_base(from_hub(), adapters, lambda _: None), adapters


def _arrays(network: nn.Module) -> dict[str, Floats]:
    return {name: tensor.float().numpy().copy() for name, tensor in network.state_dict().items()}
