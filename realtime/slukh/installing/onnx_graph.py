"""Builds ONNX graphs of Whisper's parts, with 8-bit matrix products.

They are written in onnxruntime's own fused operators, so there is little to optimize at each start.
"""

import zlib
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray
from onnx import ModelProto, NodeProto, TensorProto, helper, numpy_helper

from slukh.runtime.inference import CHECKSUM
from slukh.units import Floats

HEAD_WIDTH = 64
# Seven of the eight bits, or processors without VNNI saturate their 16-bit sums.
LARGEST_WEIGHT = 64
# The newest that the oldest onnxruntime which Slukh allows can read.
OPSET, IR_VERSION = 20, 9
_RUNTIME = "com.microsoft"
_OF_THE_RUNTIME = ("DynamicQuantizeMatMul", "Gelu", "MultiHeadAttention", "QAttention")


class Graph:
    """A growing graph. Methods return their result's name; rows are (1, frames, width).

    With `has_outliers`, each row is rounded on a scale of its own: in Whisper, a few are a hundred
    times the rest.
    """

    def __init__(self, weights: Mapping[str, Floats], *, has_outliers: bool) -> None:
        self.weights, self.has_outliers = weights, has_outliers
        self.layers = sum(name.endswith("fc1.weight") for name in weights)
        self._nodes: list[NodeProto] = []
        self._constants: list[TensorProto] = []
        self._inputs: list[Any] = []
        self._names = map("v{}".format, count())

    def input(self, name: str, *shape: int | str, kind: int = TensorProto.FLOAT) -> str:
        """Declare an input. A dimension is a size, or the name of one that varies."""
        self._inputs.append(helper.make_tensor_value_info(name, kind, shape))
        return name

    def constant(self, value: Any) -> str:
        """Store a constant, so that several nodes can share it."""
        self._constants.append(numpy_helper.from_array(np.asarray(value), next(self._names)))
        return str(self._constants[-1].name)

    def add(self, operator: str, *inputs: Any, **attributes: Any) -> str:
        """Add a node. An input is a name or a constant; an empty name leaves it out."""
        output = next(self._names)
        names = [one if isinstance(one, str) else self.constant(one) for one in inputs]
        domain = _RUNTIME if operator in _OF_THE_RUNTIME else None
        self._nodes.append(helper.make_node(operator, names, [output], domain=domain, **attributes))
        return output

    def positions(self, first: Any, last: str) -> str:
        """The position embeddings `first:last`."""
        # Whisper's own table is in half precision, so this loses nothing.
        table = self.weights["embed_positions.weight"].astype(np.float16)
        return self.add("Cast", self.add("Slice", table, first, last), to=TensorProto.FLOAT)

    def convolution(self, rows: str, name: str, step: int) -> str:
        """A convolution three taps wide, as a matrix product so that it can be done in 8 bits."""
        padded = self.add("Pad", rows, [0, 1, 0, 0, 1, 0])
        spans = ((0, -2), (1, -1), (2, 2**31))
        taps = [self.add("Slice", padded, [first], [last], [1], [step]) for first, last in spans]
        kernels, bias = self.weights[f"{name}.weight"], self.weights[f"{name}.bias"]
        matrix = kernels.transpose(0, 2, 1).reshape(len(kernels), -1)
        wide = self.add("Concat", *taps, axis=2)
        return self.add("Gelu", self.add("DynamicQuantizeMatMul", wide, *rounded(matrix), "", bias))

    def norm(self, rows: str, name: str) -> str:
        """Layer normalization."""
        scale, bias = self.weights[f"{name}.weight"], self.weights[f"{name}.bias"]
        return self.add("LayerNormalization", rows, scale, bias)

    def feed_forward(self, rows: str, layer: str) -> str:
        """A layer's two-layer perceptron, with its norm and its residual connection."""
        wide = self.linear(self.norm(rows, f"{layer}.final_layer_norm"), f"{layer}.fc1")
        return self.add("Add", rows, self.linear(self.add("Gelu", wide), f"{layer}.fc2"))

    def self_attention(self, rows: str, name: str) -> str:
        """Attention of each row to all, with queries, keys and values out of one product."""
        names = [f"{name}.{part}_proj" for part in "qkv"]
        matrix, bias = self._side_by_side(names)
        heads = matrix.shape[1] // HEAD_WIDTH
        if self.has_outliers:
            parts = self._add_three("Split", self.linear(rows, *names), axis=2, num_outputs=3)
            return self.add("MultiHeadAttention", *parts, num_heads=heads)
        whole, scale, zero = self._add_three("DynamicQuantizeLinear", rows)
        weights, scales = rounded(matrix)
        return self.add(
            "QAttention", whole, weights, bias, scale, scales, "", zero, num_heads=heads
        )

    def linear(self, rows: str, *names: str) -> str:
        """The named linear layers, with their outputs side by side."""
        matrix, bias = self._side_by_side(names)
        return self.product(rows, *rounded(matrix), bias if bias.any() else "")

    def product(self, rows: str, matrix: Any, scales: Any, bias: Floats | str = "") -> str:
        """The rows times a matrix that `rounded` gave, plus any bias."""
        if not self.has_outliers:
            return self.add("DynamicQuantizeMatMul", rows, matrix, scales, "", bias)
        peaks = self.add("ReduceMax", self.add("Abs", rows), [2])
        peaks = self.add("Add", peaks, np.float32(1e-20))
        product = self.add("DynamicQuantizeMatMul", self.add("Div", rows, peaks), matrix, scales)
        product = self.add("Mul", product, peaks)
        return product if isinstance(bias, str) else self.add("Add", product, bias)

    def finish(self, outputs: Mapping[str, str], **metadata: str) -> bytes:
        """The model's file, with these outputs by their names, and with a checksum at its end."""
        self._nodes += [helper.make_node("Identity", [rows], [n]) for n, rows in outputs.items()]
        made = [helper.make_tensor_value_info(name, TensorProto.FLOAT, None) for name in outputs]
        graph = helper.make_graph(self._nodes, "whisper", self._inputs, made, self._constants)
        opsets = [helper.make_opsetid("", OPSET), helper.make_opsetid(_RUNTIME, 1)]
        model = helper.make_model(graph, opset_imports=opsets, ir_version=IR_VERSION)
        helper.set_model_props(model, metadata)
        # Two messages in a row are read as one.
        content = bytes(model.SerializeToString())
        return content + bytes(
            ModelProto(doc_string=CHECKSUM.format(zlib.crc32(content))).SerializeToString()
        )

    def _side_by_side(self, names: Sequence[str]) -> tuple[Floats, Floats]:
        matrices = [self.weights[f"{name}.weight"] for name in names]
        none = np.zeros(len(matrices[0]), np.float32)
        biases = [self.weights.get(f"{name}.bias", none) for name in names]
        return np.concatenate(matrices), np.concatenate(biases)

    def _add_three(self, operator: str, rows: str, **attributes: Any) -> list[str]:
        outputs = [next(self._names) for _ in range(3)]
        self._nodes.append(helper.make_node(operator, [rows], outputs, **attributes))
        return outputs


def rounded(matrix: Floats) -> tuple[NDArray[np.int8], Floats]:
    """(outputs, inputs) -> (inputs, outputs) in 8 bits, and the scale of each output."""
    scales = np.abs(matrix).max(axis=1) / np.float32(LARGEST_WEIGHT)
    return np.round(matrix.T / scales).astype(np.int8), scales
