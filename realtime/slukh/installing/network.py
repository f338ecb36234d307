"""Writes Whisper's encoder, with a phoneme head, as an ONNX graph with 8-bit matrix products."""

import json
from collections.abc import Mapping
from itertools import count
from typing import Any

import numpy as np
from onnx import NodeProto, TensorProto, helper, numpy_helper

from slukh.acoustics.spectrum import ENCODER_BANDS
from slukh.units import Floats

HEAD_WIDTH = 64
# Seven of the eight bits, or processors without VNNI saturate their 16-bit sums.
LARGEST_WEIGHT = 63
# The newest that the oldest onnxruntime which Slukh allows can read.
OPSET, IR_VERSION = 20, 9


def to_onnx(weights: Mapping[str, Floats], prior: Floats) -> bytes:
    """`weights` are named as in Whisper's encoder, with `norm` and `head` after its layers."""
    graph = _Graph(weights)
    rows = graph.add("Transpose", graph.add("Squeeze", "spectra", [0]))
    rows = graph.convolution(graph.convolution(rows, "conv1", step=1), "conv2", step=2)
    table = weights["embed_positions.weight"].astype(np.float16)
    positions = graph.add("Slice", table, [0], graph.add("Shape", rows, end=1))
    rows = graph.add("Add", rows, graph.add("Cast", positions, to=TensorProto.FLOAT))
    for number in range(sum(name.endswith("fc1.weight") for name in weights)):
        rows = graph.layer(rows, f"layers.{number}")
    states = graph.norm(rows, "norm")
    logits = graph.add("Gemm", states, weights["head.weight"], weights["head.bias"], transB=1)
    return graph.finish({"logits": logits, "states": states}, prior)


class _Graph:
    """Each method adds nodes, and returns the name of their result; rows are (frames, width)."""

    def __init__(self, weights: Mapping[str, Floats]) -> None:
        self._weights = weights
        self._nodes: list[NodeProto] = []
        self._constants: list[TensorProto] = []
        self._names = map("v{}".format, count())

    def add(self, operator: str, *inputs: Any, **attributes: Any) -> str:
        """An input is a name or a constant."""
        output, names = next(self._names), [self._name(one) for one in inputs]
        self._nodes.append(helper.make_node(operator, names, [output], **attributes))
        return output

    def convolution(self, rows: str, name: str, step: int) -> str:
        """Three taps wide. As a matrix product it can be done in 8 bits."""
        padded = self.add("Pad", rows, [1, 0, 1, 0])
        spans = ((0, -2), (1, -1), (2, 2**31))
        taps = [self.add("Slice", padded, [first], [last], [0], [step]) for first, last in spans]
        kernels = self._weights[f"{name}.weight"]
        matrix = kernels.transpose(0, 2, 1).reshape(len(kernels), -1)
        product = self._product(self.add("Concat", *taps, axis=1), matrix)
        return self.add("Gelu", self.add("Add", product, self._weights[f"{name}.bias"]))

    def layer(self, rows: str, name: str) -> str:
        attended = self._attention(self.norm(rows, f"{name}.self_attn_layer_norm"), name)
        rows = self.add("Add", rows, self._linear(attended, f"{name}.self_attn.out_proj"))
        wide = self._linear(self.norm(rows, f"{name}.final_layer_norm"), f"{name}.fc1")
        return self.add("Add", rows, self._linear(self.add("Gelu", wide), f"{name}.fc2"))

    def norm(self, rows: str, name: str) -> str:
        scale, bias = self._weights[f"{name}.weight"], self._weights[f"{name}.bias"]
        return self.add("LayerNormalization", rows, scale, bias)

    def finish(self, outputs: dict[str, str], prior: Floats) -> bytes:
        def tensor(name: str, *shape: int | str) -> Any:
            return helper.make_tensor_value_info(name, TensorProto.FLOAT, [1, *shape])

        for name, rows in outputs.items():
            self._nodes.append(helper.make_node("Unsqueeze", [rows, self._name([0])], [name]))
        given = [tensor("spectra", ENCODER_BANDS, "spectra")]
        made = [tensor(name, "frames", f"{name}_width") for name in outputs]
        graph = helper.make_graph(self._nodes, "large", given, made, self._constants)
        opsets = [helper.make_opsetid("", OPSET)]
        model = helper.make_model(graph, opset_imports=opsets, ir_version=IR_VERSION)
        helper.set_model_props(model, {"prior": json.dumps(prior.tolist())})
        return bytes(model.SerializeToString())

    def _attention(self, rows: str, name: str) -> str:
        def heads(part: str, *order: int) -> str:
            projected = self._linear(rows, f"{name}.self_attn.{part}_proj")
            split = self.add("Reshape", projected, [0, -1, HEAD_WIDTH])
            return self.add("Transpose", split, perm=order)

        scores = self.add("MatMul", heads("q", 1, 0, 2), heads("k", 1, 2, 0))
        shares = self.add("Softmax", self.add("Mul", scores, np.float32(HEAD_WIDTH**-0.5)))
        mixed = self.add("MatMul", shares, heads("v", 1, 0, 2))
        return self.add("Reshape", self.add("Transpose", mixed, perm=(1, 0, 2)), [0, -1])

    def _linear(self, rows: str, name: str) -> str:
        """Each row has its own scale, as a few of Whisper's are a hundred times the rest."""
        peaks = self.add("ReduceMax", self.add("Abs", rows), [1])
        peaks = self.add("Add", peaks, np.float32(1e-20))
        product = self._product(self.add("Div", rows, peaks), self._weights[f"{name}.weight"])
        product, bias = self.add("Mul", product, peaks), self._weights.get(f"{name}.bias")
        return product if bias is None else self.add("Add", product, bias)

    def _product(self, rows: str, matrix: Floats) -> str:
        """`matrix` is (outputs, inputs). onnxruntime fuses these nodes into one."""
        scales = np.abs(matrix).max(axis=1) / np.float32(LARGEST_WEIGHT)
        rounded = np.round(matrix.T / scales).astype(np.int8)
        whole, scale, zero = (next(self._names) for _ in range(3))
        self._nodes.append(helper.make_node("DynamicQuantizeLinear", [rows], [whole, scale, zero]))
        sums = self.add("MatMulInteger", whole, rounded, zero, np.zeros(len(scales), np.int8))
        floats = self.add("Cast", sums, to=TensorProto.FLOAT)
        return self.add("Mul", floats, self.add("Mul", scale, scales))

    def _name(self, value: Any) -> str:
        if isinstance(value, str):
            return value
        self._constants.append(numpy_helper.from_array(np.asarray(value), next(self._names)))
        return str(self._constants[-1].name)
