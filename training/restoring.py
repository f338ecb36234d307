"""Turns a small encoder's ONNX file back into a network, so that training can go on from it."""

from pathlib import Path

import onnx
import torch
from onnx import numpy_helper
from torch import nn

from training.network import PhonemeEncoder, student


@torch.no_grad()
def restore(path: Path) -> PhonemeEncoder:
    """The trainable network with the weights of a file that `export` wrote.

    Its weights are rounded as the file's are, which moves a logit by about 0.04.
    """
    graph, network = onnx.load(path).graph, student()
    arrays = {t.name: torch.tensor(numpy_helper.to_array(t)).float() for t in graph.initializer}
    # The layers in the order of their nodes.
    norms, products = [], [[network.conv1], [network.conv2]]
    for layer in network.layers:
        own = layer.self_attn
        norms += [layer.self_attn_layer_norm, layer.final_layer_norm]
        products += [[own.q_proj, own.k_proj, own.v_proj], [own.out_proj], [layer.fc1], [layer.fc2]]
    norms.append(network.norm)
    products.append([network.head])
    for node in graph.node:
        given = [arrays.get(name) for name in node.input]
        if node.op_type == "LayerNormalization":
            norms.pop(0).load_state_dict({"weight": given[1], "bias": given[2]})
        elif node.op_type == "QAttention":
            _load(products.pop(0), given[1] * given[4], given[2])
        elif node.op_type == "DynamicQuantizeMatMul":
            _load(products.pop(0), given[1] * given[2], given[4])
    return network


def _load(layers: list[nn.Module], matrix: torch.Tensor, bias: torch.Tensor) -> None:
    """Give some layers their parts of an (inputs, outputs) matrix, where they lie side by side."""
    parts = zip(layers, matrix.T.chunk(len(layers)), bias.chunk(len(layers)), strict=True)
    for layer, weight, own_bias in parts:
        is_convolution = layer.weight.ndim == 3
        taps = layer.weight.shape[-1]
        layer.weight.copy_(weight.unflatten(1, (taps, -1)).mT if is_convolution else weight)
        if layer.bias is not None:
            layer.bias.copy_(own_bias)
