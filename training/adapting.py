"""The large encoder: `whisper-small`, frozen but for low-rank adapters."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
import torch
from huggingface_hub import hf_hub_download
from safetensors import safe_open
from torch import Tensor, nn

from slukh.installing.checkpoint import FILE_NAME, digest_of
from slukh.installing.hub import REPOSITORY, REVISION
from training.network import PhonemeEncoder

LAYERS, FROZEN_LAYERS, RANK = 10, 2, 16
ADAPTED = ("self_attn.q_proj", "self_attn.v_proj", "self_attn.out_proj", "fc1", "fc2")


def _packed(matrix: Tensor) -> Any:
    scales, zeros = matrix.abs().amax(1) / 127, torch.zeros(len(matrix), dtype=torch.long)
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        rounded = torch.quantize_per_channel(matrix.contiguous(), scales, zeros, 0, torch.qint8)
    return torch.ops.quantized.linear_prepack(rounded, None)


def _product(rows: Tensor, packed: Any) -> Tensor:
    """The rows times a packed 8-bit matrix.

    Each row has its own scale, as a few of Whisper's are a hundred times the rest.
    """
    rows = rows.float()
    peaks = torch.maximum(rows.amax(-1, keepdim=True), -rows.amin(-1, keepdim=True)) + 1e-30
    return torch.ops.quantized.linear_dynamic(rows / peaks, packed, True).mul_(peaks)


class _Product(torch.autograd.Function):
    @staticmethod
    def forward(context: Any, rows: Tensor, layer: "Frozen") -> Tensor:
        context.layer = layer
        return _product(rows, layer.matrix).add_(layer.bias)

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[Tensor, None]:
        return _product(gradient, context.layer.transposed), None


class Frozen(nn.Module):
    """A linear map that does not learn. It works in 8 bits, both ways, which is twice as fast."""

    def __init__(self, layer: nn.Linear) -> None:
        super().__init__()
        weight = layer.weight.detach()
        self.matrix, self.transposed = _packed(weight), _packed(weight.T)
        self.bias = torch.zeros(len(weight)) if layer.bias is None else layer.bias.detach()

    def forward(self, hidden: Tensor) -> Tensor:
        """The linear map of `hidden`. Gradients reach the input, but not the weights."""
        return _Product.apply(hidden, self)


class Adapted(Frozen):
    """A frozen linear map plus a trained low-rank correction (LoRA)."""

    def __init__(self, layer: nn.Linear) -> None:
        super().__init__(layer)
        self.down = nn.Linear(layer.in_features, RANK, bias=False)
        self.up = nn.Linear(RANK, layer.out_features, bias=False)
        nn.init.zeros_(self.up.weight)

    def forward(self, hidden: Tensor) -> Tensor:
        """The frozen map of `hidden`, plus the correction."""
        return super().forward(hidden) + self.up(self.down(hidden))


def large() -> PhonemeEncoder:
    """The large encoder before training, with adapters in all but its first layers.

    It may change only a little, so it keeps what it knows of all voices.
    """
    network = PhonemeEncoder(REPOSITORY, LAYERS)
    for part in (network.conv1, network.conv2, network.layers):
        part.requires_grad_(False)
    freeze(network.layers, FROZEN_LAYERS)
    return network


def freeze(layers: nn.ModuleList, unadapted: int) -> None:
    """Put the layers' linear maps in 8 bits, with adapters in all but the first `unadapted`."""
    for number, layer in enumerate(layers):
        for name, module in list(layer.named_modules()):
            if isinstance(module, nn.Linear):
                kind = Adapted if number >= unadapted and name in ADAPTED else Frozen
                layer.set_submodule(name, kind(module))


def save_adapters(
    trained: nn.Module, base_parts: tuple[str, ...], path: Path, **facts: np.ndarray
) -> None:
    """Save the trained weights, with the names and digest of Whisper's that they go with.

    `base_parts` are the beginnings of those names.
    """
    file = hf_hub_download(REPOSITORY, FILE_NAME, revision=REVISION)
    with safe_open(file, "numpy") as whisper:
        names = (name for name in whisper.offset_keys() if name.startswith(base_parts))
        base = {name: whisper.get_tensor(name) for name in names}
    np.savez_compressed(
        path,
        base_names=sorted(base),
        base_bytes=sum(tensor.nbytes for tensor in base.values()),
        base_digest=digest_of(base),
        **facts,
        **{n: p.detach().half().numpy() for n, p in trained.named_parameters() if p.requires_grad},
    )
