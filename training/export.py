"""Writes the student as ONNX with 8-bit matrix products."""

import copy
import json
import tempfile
from pathlib import Path

import onnx
import torch
from onnxruntime.quantization import QuantType, quantize_dynamic
from torch import Tensor, nn
from torch.nn import functional

from slukh.acoustics.spectrum import ENCODER_BANDS
from slukh.units import Floats
from training.network import PhonemeEncoder


class _Convolution(nn.Module):
    """As a matrix product, which can be done in 8 bits, and is then four times as fast."""

    def __init__(self, layer: nn.Conv1d) -> None:
        super().__init__()
        self.step, self.bias = layer.stride[0], layer.bias
        self.matrix = nn.Parameter(layer.weight.permute(2, 1, 0).flatten(0, 1))

    def forward(self, rows: Tensor) -> Tensor:
        padded, step = functional.pad(rows, (0, 0, 1, 1)), self.step
        windows = torch.cat([padded[:, :-2:step], padded[:, 1:-1:step], padded[:, 2::step]], dim=2)
        return functional.gelu(windows @ self.matrix + self.bias)


class _LogitsAndStates(nn.Module):
    def __init__(self, network: PhonemeEncoder) -> None:
        super().__init__()
        self.network = network
        self.front = nn.Sequential(_Convolution(network.conv1), _Convolution(network.conv2))

    def forward(self, spectra: Tensor) -> tuple[Tensor, Tensor]:
        states = self.network.attend(self.front(spectra.transpose(1, 2)))
        return self.network.head(states), states


def export(network: PhonemeEncoder, prior: Floats, path: Path) -> None:
    """`prior` is each phoneme's share of the training frames; it goes into the metadata."""
    # Whisper's own table is in half precision, so this loses nothing and saves a megabyte.
    network = copy.deepcopy(network)
    network.positions.data = network.positions.data.half()
    with tempfile.TemporaryDirectory() as folder:
        exact = Path(folder, "exact.onnx")
        torch.onnx.export(
            _LogitsAndStates(network).eval(),
            (torch.zeros(1, ENCODER_BANDS, 100),),
            exact,
            input_names=["spectra"],
            output_names=["logits", "states"],
            dynamic_axes={
                "spectra": {2: "spectra"},
                "logits": {1: "frames"},
                "states": {1: "frames"},
            },
            opset_version=17,
            dynamo=False,
        )
        # Seven of the eight bits, or processors without VNNI saturate their 16-bit sums.
        quantize_dynamic(
            exact,
            path,
            op_types_to_quantize=["MatMul"],
            per_channel=True,
            reduce_range=True,
            weight_type=QuantType.QInt8,
        )
    model = onnx.load(path)
    onnx.helper.set_model_props(model, {"prior": json.dumps([round(float(p), 6) for p in prior])})
    onnx.save(model, path)
