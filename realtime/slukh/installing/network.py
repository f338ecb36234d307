"""Writes Whisper's encoder, with a phoneme head, as an ONNX graph with 8-bit matrix products.

It is written in onnxruntime's own fused operators, so there is little to optimize at each start.
"""

import json
import zlib
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray
from onnx import ModelProto, NodeProto, TensorProto, helper, numpy_helper

from slukh.acoustics.spectrum import ENCODER_BANDS
from slukh.runtime.inference import CHECKSUM
from slukh.units import Floats

HEAD_WIDTH = 64
# Seven of the eight bits, or processors without VNNI saturate their 16-bit sums.
LARGEST_WEIGHT = 64
# The newest that the oldest onnxruntime which Slukh allows can read.
OPSET, IR_VERSION = 20, 9
_RUNTIME = "com.microsoft"
_OF_THE_RUNTIME = ("DynamicQuantizeMatMul", "Gelu", "MultiHeadAttention", "QAttention")


def to_onnx(weights: Mapping[str, Floats], prior: Floats, *, has_outliers: bool = True) -> bytes:
    """The ONNX model for some weights that are named as Whisper's are, with `norm` and `head` last.

    With `has_outliers`, each frame is rounded on a scale of its own, and the head not at all: in
    `whisper-small` a few frames are a hundred times the rest.
    """
    graph = _Graph(weights, has_outliers)
    rows = graph.add("Transpose", "spectra", perm=(0, 2, 1))
    rows = graph.convolution(graph.convolution(rows, "conv1", step=1), "conv2", step=2)
    # Whisper's own table is in half precision, so this loses nothing.
    table = weights["embed_positions.weight"].astype(np.float16)
    positions = graph.add("Slice", table, [0], graph.add("Shape", rows, start=1, end=2))
    rows = graph.add("Add", rows, graph.add("Cast", positions, to=TensorProto.FLOAT))
    for number in range(sum(name.endswith("fc1.weight") for name in weights)):
        rows = graph.layer(rows, f"layers.{number}")
    states = graph.norm(rows, "norm")
    return graph.finish({"logits": graph.head(states), "states": states}, prior)


class _Graph:
    """A growing graph. Methods return their result's name; rows are (1, frames, width)."""

    def __init__(self, weights: Mapping[str, Floats], has_outliers: bool) -> None:
        self._weights, self._has_outliers = weights, has_outliers
        self._nodes: list[NodeProto] = []
        self._constants: list[TensorProto] = []
        self._names = map("v{}".format, count())

    def add(self, operator: str, *inputs: Any, **attributes: Any) -> str:
        """Add a node. An input is a name or a constant; an empty name leaves it out."""
        output, names = next(self._names), [self._name(one) for one in inputs]
        domain = _RUNTIME if operator in _OF_THE_RUNTIME else None
        self._nodes.append(helper.make_node(operator, names, [output], domain=domain, **attributes))
        return output

    def convolution(self, rows: str, name: str, step: int) -> str:
        """A convolution three taps wide, as a matrix product so that it can be done in 8 bits."""
        padded = self.add("Pad", rows, [0, 1, 0, 0, 1, 0])
        spans = ((0, -2), (1, -1), (2, 2**31))
        taps = [self.add("Slice", padded, [first], [last], [1], [step]) for first, last in spans]
        kernels, bias = self._weights[f"{name}.weight"], self._weights[f"{name}.bias"]
        matrix = kernels.transpose(0, 2, 1).reshape(len(kernels), -1)
        return self.add("Gelu", self._product(self.add("Concat", *taps, axis=2), matrix, bias))

    def layer(self, rows: str, name: str) -> str:
        attended = self._attention(self.norm(rows, f"{name}.self_attn_layer_norm"), name)
        rows = self.add("Add", rows, self._linear(attended, f"{name}.self_attn.out_proj"))
        wide = self._linear(self.norm(rows, f"{name}.final_layer_norm"), f"{name}.fc1")
        return self.add("Add", rows, self._linear(self.add("Gelu", wide), f"{name}.fc2"))

    def norm(self, rows: str, name: str) -> str:
        scale, bias = self._weights[f"{name}.weight"], self._weights[f"{name}.bias"]
        return self.add("LayerNormalization", rows, scale, bias)

    def head(self, rows: str) -> str:
        if not self._has_outliers:
            return self._linear(rows, "head")
        product = self.add("MatMul", rows, self._weights["head.weight"].T)
        return self.add("Add", product, self._weights["head.bias"])

    def finish(self, outputs: dict[str, str], prior: Floats) -> bytes:
        def tensor(name: str, *shape: int | str) -> Any:
            return helper.make_tensor_value_info(name, TensorProto.FLOAT, [1, *shape])

        self._nodes += [helper.make_node("Identity", [rows], [n]) for n, rows in outputs.items()]
        given = [tensor("spectra", ENCODER_BANDS, "spectra")]
        made = [tensor(name, "frames", f"{name}_width") for name in outputs]
        graph = helper.make_graph(self._nodes, "encoder", given, made, self._constants)
        opsets = [helper.make_opsetid("", OPSET), helper.make_opsetid(_RUNTIME, 1)]
        model = helper.make_model(graph, opset_imports=opsets, ir_version=IR_VERSION)
        helper.set_model_props(model, {"prior": json.dumps(prior.tolist())})
        # Two messages in a row are read as one.
        content = bytes(model.SerializeToString())
        return content + bytes(
            ModelProto(doc_string=CHECKSUM.format(zlib.crc32(content))).SerializeToString()
        )

    def _attention(self, rows: str, name: str) -> str:
        """Self-attention, with its queries, keys and values out of one product."""
        names = [f"{name}.self_attn.{part}_proj" for part in "qkv"]
        matrix, bias = self._side_by_side(names)
        heads = matrix.shape[1] // HEAD_WIDTH
        if self._has_outliers:
            parts = self._add_three("Split", self._linear(rows, *names), axis=2, num_outputs=3)
            return self.add("MultiHeadAttention", *parts, num_heads=heads)
        whole, scale, zero = self._add_three("DynamicQuantizeLinear", rows)
        rounded, scales = _rounded(matrix)
        return self.add(
            "QAttention", whole, rounded, bias, scale, scales, "", zero, num_heads=heads
        )

    def _linear(self, rows: str, *names: str) -> str:
        matrix, bias = self._side_by_side(names)
        if not self._has_outliers:
            return self._product(rows, matrix, bias)
        peaks = self.add("ReduceMax", self.add("Abs", rows), [2])
        peaks = self.add("Add", peaks, np.float32(1e-20))
        product = self._product(self.add("Div", rows, peaks), matrix)
        return self.add("Add", self.add("Mul", product, peaks), bias)

    def _product(self, rows: str, matrix: Floats, bias: Floats | str = "") -> str:
        return self.add("DynamicQuantizeMatMul", rows, *_rounded(matrix), "", bias)

    def _side_by_side(self, names: Sequence[str]) -> tuple[Floats, Floats]:
        matrices = [self._weights[f"{name}.weight"] for name in names]
        none = np.zeros(len(matrices[0]), np.float32)
        biases = [self._weights.get(f"{name}.bias", none) for name in names]
        return np.concatenate(matrices), np.concatenate(biases)

    def _add_three(self, operator: str, rows: str, **attributes: Any) -> list[str]:
        outputs = [next(self._names) for _ in range(3)]
        self._nodes.append(helper.make_node(operator, [rows], outputs, **attributes))
        return outputs

    def _name(self, value: Any) -> str:
        if isinstance(value, str):
            return value
        self._constants.append(numpy_helper.from_array(np.asarray(value), next(self._names)))
        return str(self._constants[-1].name)


def _rounded(matrix: Floats) -> tuple[NDArray[np.int8], Floats]:
    """(outputs, inputs) -> (inputs, outputs) in 8 bits, and the scale of each output."""
    scales = np.abs(matrix).max(axis=1) / np.float32(LARGEST_WEIGHT)
    return np.round(matrix.T / scales).astype(np.int8), scales
