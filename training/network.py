"""Whisper's encoder, run on an utterance of any length, with a phoneme head."""

import torch
from torch import Tensor, nn
from torch.nn import functional
from transformers import WhisperModel

from slukh.russian.phonemes import PHONEMES

TEACHER_LAYERS = 10
TEACHER_FROZEN_LAYERS = 2
ADAPTER_RANK = 16


class PhonemeEncoder(nn.Module):
    """Log-mel spectra (batch, 80, 2 * frames) -> phoneme logits (batch, frames, phonemes)."""

    def __init__(self, name: str, layers: int | None = None) -> None:
        super().__init__()
        # On a processor, the fused attention's backward pass is the slower one.
        whisper = WhisperModel.from_pretrained(
            name, dtype=torch.float32, attn_implementation="eager"
        ).encoder
        self.conv1, self.conv2 = whisper.conv1, whisper.conv2
        self.positions = nn.Parameter(whisper.embed_positions.weight.data, requires_grad=False)
        self.layers = nn.ModuleList(list(whisper.layers)[:layers])
        width = whisper.config.d_model
        self.norm = whisper.layer_norm if layers is None else nn.LayerNorm(width)
        self.head = nn.Linear(width, len(PHONEMES))

    def forward(self, spectra: Tensor) -> Tensor:
        logits: Tensor = self.head(self.states(spectra))
        return logits

    def states(self, spectra: Tensor) -> Tensor:
        hidden = functional.gelu(self.conv2(functional.gelu(self.conv1(spectra))))
        return self.attend(hidden.transpose(1, 2))

    def attend(self, hidden: Tensor) -> Tensor:
        hidden = hidden + self.positions[: hidden.shape[1]]
        for layer in self.layers:
            hidden = layer(hidden, None)
        states: Tensor = self.norm(hidden)
        return states


class Adapted(nn.Module):
    """A frozen linear map plus a trained low-rank correction."""

    def __init__(self, frozen: nn.Linear) -> None:
        super().__init__()
        self.frozen = frozen
        self.down = nn.Linear(frozen.in_features, ADAPTER_RANK, bias=False)
        self.up = nn.Linear(ADAPTER_RANK, frozen.out_features, bias=False)
        nn.init.zeros_(self.up.weight)

    def forward(self, hidden: Tensor) -> Tensor:
        corrected: Tensor = self.frozen(hidden) + self.up(self.down(hidden))
        return corrected


def student() -> PhonemeEncoder:
    return PhonemeEncoder("openai/whisper-tiny")


def teacher() -> PhonemeEncoder:
    """A larger encoder that may change only a little, so it keeps what it knows of all voices."""
    network = PhonemeEncoder("openai/whisper-small", TEACHER_LAYERS)
    for part in (network.conv1, network.conv2, network.layers):
        part.requires_grad_(False)
    for module in network.layers.modules():
        if isinstance(module, nn.Linear):
            module.bfloat16()
    for layer in list(network.layers)[TEACHER_FROZEN_LAYERS:]:
        for name in ("self_attn.q_proj", "self_attn.v_proj", "self_attn.out_proj", "fc2"):
            layer.set_submodule(name, Adapted(layer.get_submodule(name)))
    return network
