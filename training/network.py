"""Whisper's encoder, run on an utterance of any length, with a phoneme head."""

import torch
from torch import Tensor, nn
from torch.nn import functional
from transformers import WhisperModel

from slukh.russian.phonemes import PHONEMES

# Where the processor lacks it, it is emulated, and is many times slower than float32.
HAS_BFLOAT16 = bool(torch.ops.mkldnn._is_mkldnn_bf16_supported())


class PhonemeEncoder(nn.Module):
    """The first `layers` of a pretrained Whisper encoder, or all of them, with a phoneme head."""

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
        """Log-mel spectra (batch, 80, 2 * frames) -> phoneme logits (batch, frames, phonemes)."""
        logits: Tensor = self.head(self.states(spectra))
        return logits

    def states(self, spectra: Tensor) -> Tensor:
        """The hidden states that the head reads; -> (batch, frames, width)."""
        hidden = functional.gelu(self.conv2(functional.gelu(self.conv1(spectra))))
        return self.attend(hidden.transpose(1, 2))

    def attend(self, hidden: Tensor) -> Tensor:
        """The states after the transformer layers, from the convolutions' output of that shape."""
        hidden = hidden + self.positions[: hidden.shape[1]]
        for layer in self.layers:
            hidden = layer(hidden, None)
        states: Tensor = self.norm(hidden)
        return states


def student() -> PhonemeEncoder:
    """The small encoder before training: `whisper-tiny` with a new phoneme head."""
    return PhonemeEncoder("openai/whisper-tiny")
