"""Turns the encoder of 489a398 back into a network, so that training can go on from it."""

from pathlib import Path

import onnx
import torch
from onnx import numpy_helper

from training.network import PhonemeEncoder, student

_CONVOLUTIONS = {"front.front.0": "conv1", "front.front.1": "conv2"}
_KERNEL = 3


def restore(path: Path) -> PhonemeEncoder:
    """The trainable network with an ONNX file's weights.

    Its weights are rounded as the file's are, which moves a logit by about 0.04.
    """
    graph = onnx.load(path).graph
    arrays = {t.name: torch.tensor(numpy_helper.to_array(t)).float() for t in graph.initializer}
    weights = {n.removeprefix("network."): a for n, a in arrays.items() if n.startswith("network.")}
    for node in (node for node in graph.node if node.op_type == "MatMulInteger"):
        layer = ".".join(node.name.split("/")[1:-1])
        matrix = arrays[node.input[1]] * arrays[node.input[1].replace("_quantized", "_scale")]
        if layer in _CONVOLUTIONS:
            kernels = matrix.unflatten(0, (_KERNEL, -1)).permute(2, 1, 0)
            weights[f"{_CONVOLUTIONS[layer]}.weight"] = kernels
        else:
            weights[f"{layer}.weight"] = matrix.T
    network = student()
    network.load_state_dict(weights)
    return network
