"""Writes Slukh's networks as ONNX: the phoneme encoder, and both halves of the attention model.

Weights are named as those of Whisper's encoder or decoder are, without the part's prefix.
"""

import json
from collections.abc import Mapping

import numpy as np
from onnx import TensorProto

from slukh.acoustics.spectrum import ENCODER_BANDS
from slukh.acoustics.tokens import Tokens
from slukh.installing.onnx_graph import HEAD_WIDTH, Graph, rounded
from slukh.units import Floats

Weights = Mapping[str, Floats]


def phoneme_encoder(weights: Weights, prior: Floats, *, has_outliers: bool = True) -> bytes:
    """Whisper's encoder with `norm` and `head` last: spectra -> phoneme logits and hidden states.

    With `has_outliers`, each frame is rounded on a scale of its own, and the head not at all.
    """
    graph = Graph(weights, has_outliers=has_outliers)
    states = graph.norm(_encoded(graph), "norm")
    if has_outliers:
        product = graph.add("MatMul", states, weights["head.weight"].T)
        logits = graph.add("Add", product, weights["head.bias"])
    else:
        logits = graph.linear(states, "head")
    return graph.finish({"logits": logits, "states": states}, prior=json.dumps(prior.tolist()))


def attention_encoder(encoder: Weights, decoder: Weights) -> bytes:
    """Whisper's encoder: spectra -> the keys and values that each decoder layer attends to."""
    graph = Graph(encoder, has_outliers=True)
    states, memory = graph.norm(_encoded(graph), "layer_norm"), dict[str, str]()
    graph.weights = decoder
    for layer in range(sum(name.endswith("fc1.weight") for name in decoder)):
        keys, values = _keys_and_values(graph, states, f"layers.{layer}.encoder_attn")
        memory |= {f"audio_keys_{layer}": keys, f"audio_values_{layer}": values}
    return graph.finish(memory)


def attention_decoder(weights: Weights, tokens: Tokens) -> bytes:
    """Whisper's decoder: some more tokens -> the log probability of each token after each.

    It also takes the keys and values of the earlier tokens, and returns those of all. Only so
    many tokens as are `written` compete. The embeddings have one row for each of `tokens`.
    """
    graph, embeddings = Graph(weights, has_outliers=True), weights["embed_tokens.weight"]
    heads = embeddings.shape[1] // HEAD_WIDTH
    new = graph.input("tokens", 1, "new", kind=TensorProto.INT64)
    mask = graph.input("mask", "new", "all")
    table, scales = map(graph.constant, rounded(embeddings))
    columns = graph.add("Cast", graph.add("Gather", table, new, axis=1), to=TensorProto.FLOAT)
    columns = graph.add("Mul", columns, graph.add("Gather", scales, new))
    last = graph.add("Shape", mask, start=1)
    positions = graph.positions(graph.add("Sub", last, graph.add("Shape", mask, end=1)), last)
    rows, cache = graph.add("Add", graph.add("Transpose", columns, perm=(1, 2, 0)), positions), {}

    def attend(normed: str, name: str, keys: str, values: str, mask: str = "") -> str:
        queries = _by_head(graph, graph.linear(normed, f"{name}.q_proj"), (0, 2, 1, 3))
        scores = graph.add("Mul", graph.add("MatMul", queries, keys), np.float32(HEAD_WIDTH**-0.5))
        shares = graph.add("Softmax", graph.add("Add", scores, mask) if mask else scores)
        mixed = graph.add("Transpose", graph.add("MatMul", shares, values), perm=(0, 2, 1, 3))
        return graph.linear(graph.add("Reshape", mixed, [1, 0, -1]), f"{name}.out_proj")

    def given(source: str, layer: int) -> tuple[str, str]:
        keys = graph.input(f"{source}_keys_{layer}", 1, heads, HEAD_WIDTH, source)
        return keys, graph.input(f"{source}_values_{layer}", 1, heads, source, HEAD_WIDTH)

    for layer in range(graph.layers):
        name = f"layers.{layer}.self_attn"
        normed, past = graph.norm(rows, f"{name}_layer_norm"), given("past", layer)
        keys, values = _keys_and_values(graph, normed, name)
        keys = cache[f"keys_{layer}"] = graph.add("Concat", past[0], keys, axis=3)
        values = cache[f"values_{layer}"] = graph.add("Concat", past[1], values, axis=2)
        rows = graph.add("Add", rows, attend(normed, name, keys, values, mask))
        name = f"layers.{layer}.encoder_attn"
        normed = graph.norm(rows, f"{name}_layer_norm")
        rows = graph.add("Add", rows, attend(normed, name, *given("audio", layer)))
        rows = graph.feed_forward(rows, f"layers.{layer}")
    logits = graph.product(graph.norm(rows, "layer_norm"), table, scales)
    written = graph.input("written", 1, kind=TensorProto.INT64)
    logits = graph.add("Slice", logits, [0], written, [2])
    outputs = {"log_probabilities": graph.add("LogSoftmax", logits), **cache}
    return graph.finish(outputs, tokens=tokens.to_json())


def _encoded(graph: Graph) -> str:
    """The encoder's states before its last norm."""
    rows = graph.add(
        "Transpose", graph.input("spectra", 1, ENCODER_BANDS, "spectra"), perm=(0, 2, 1)
    )
    rows = graph.convolution(graph.convolution(rows, "conv1", step=1), "conv2", step=2)
    rows = graph.add("Add", rows, graph.positions([0], graph.add("Shape", rows, start=1, end=2)))
    for layer in map("layers.{}".format, range(graph.layers)):
        normed = graph.norm(rows, f"{layer}.self_attn_layer_norm")
        attended = graph.self_attention(normed, f"{layer}.self_attn")
        rows = graph.add("Add", rows, graph.linear(attended, f"{layer}.self_attn.out_proj"))
        rows = graph.feed_forward(rows, layer)
    return rows


def _keys_and_values(graph: Graph, rows: str, name: str) -> tuple[str, str]:
    """(1, heads, head width, rows) and (1, heads, rows, head width)."""
    keys = _by_head(graph, graph.linear(rows, f"{name}.k_proj"), (0, 2, 3, 1))
    return keys, _by_head(graph, graph.linear(rows, f"{name}.v_proj"), (0, 2, 1, 3))


def _by_head(graph: Graph, rows: str, order: tuple[int, ...]) -> str:
    return graph.add("Transpose", graph.add("Reshape", rows, [1, 0, -1, HEAD_WIDTH]), perm=order)
