"""A toy Whisper with adapters, and a stand-in for the hub that serves it."""

import json
import re
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np

from slukh.acoustics.tokens import TEXT, WORDS, Tokens
from slukh.installing.checkpoint import digest_of
from slukh.installing.large import DECODER, ENCODER, Adapters

WIDTH, PHONEMES, LAYERS = 128, 49, 2
TOKENS = Tokens([b" ", b"d", b"a", b"da", b" da", b"", b"D", b"."], {WORDS: 2, TEXT: 2})


def _random(shapes, rng):
    return {
        name: (rng.standard_normal(shape) / np.prod(shape[1:]) ** 0.5).astype(np.float32)
        for name, shape in shapes.items()
    }


def _part(prefix, matrices, attentions, rng, **tables):
    for layer in (f"layers.{number}." for number in range(LAYERS)):
        for name in attentions:
            matrices |= {f"{layer}{name}.{p}_proj": (WIDTH, WIDTH) for p in ("q", "k", "v", "out")}
        matrices |= {f"{layer}fc1": (4 * WIDTH, WIDTH), f"{layer}fc2": (WIDTH, 4 * WIDTH)}
        matrices |= {f"{layer}{norm}_layer_norm": (WIDTH,) for norm in (*attentions, "final")}
    matrices["layer_norm"] = (WIDTH,)
    shapes = {f"{name}.weight": shape for name, shape in matrices.items()}
    shapes |= {f"{n}.bias": shape[:1] for n, shape in matrices.items() if "k_proj" not in n}
    shapes |= {f"{name}.weight": (rows, WIDTH) for name, rows in tables.items()}
    return {prefix + name: tensor for name, tensor in _random(shapes, rng).items()}


def _adapters(base, trained, rng, **facts):
    trained |= {"layers.1.fc2.up.weight": (WIDTH, 4), "layers.1.fc2.down.weight": (4, 4 * WIDTH)}
    size = sum(tensor.nbytes for tensor in base.values())
    return Adapters(sorted(base), size, digest_of(base), _random(trained, rng), facts)


def toy():
    """Its tensors, the adapters of its phoneme encoder, and those of its attention model."""
    rng, convolutions = (
        np.random.default_rng(0),
        {"conv1": (WIDTH, 80, 3), "conv2": (WIDTH, WIDTH, 3)},
    )
    encoder = _part(ENCODER, convolutions, ["self_attn"], rng, embed_positions=1500)
    attentions = ["self_attn", "encoder_attn"]
    base = encoder | _part(DECODER, {}, attentions, rng, embed_positions=448, embed_tokens=99)
    head = {"norm.weight": (WIDTH,), "norm.bias": (WIDTH,), "head.bias": (PHONEMES,)}
    head["head.weight"], prior = (PHONEMES, WIDTH), np.full(PHONEMES, 1 / PHONEMES, "f")
    facts = {
        "tokens": np.array(TOKENS.to_json()),
        "rows": rng.permutation(99)[: TOKENS.prompts[TEXT][-1] + 1],
        "prompt": _random({"": (2, WIDTH)}, rng)[""],
    }
    return base, _adapters(encoder, head, rng, prior=prior), _adapters(base, {}, rng, **facts)


def safetensors(tensors):
    """With tensors that are not wanted before them and among them."""
    unused = {"embeddings": (500_000,), f"{ENCODER}layers.00.fc1.weight": (100_000,)}
    tensors = tensors | {name: np.ones(shape, "f") for name, shape in unused.items()}
    table, content = {"__metadata__": {"format": "pt"}}, b""
    for name, tensor in sorted(tensors.items()):
        offsets = [len(content), len(content) + tensor.nbytes]
        kind = f"F{8 * tensor.itemsize}"
        table[name] = {"dtype": kind, "shape": tensor.shape, "data_offsets": offsets}
        content += tensor.tobytes()
    header = json.dumps(table).encode()
    return len(header).to_bytes(8, "little") + header + content


class _Hub(BaseHTTPRequestHandler):
    def do_GET(self):
        hub, content = self.server, self.server.content
        hub.requests.append(self.headers)
        status = 429 if len(hub.requests) <= hub.limited else hub.status
        if status == 206:
            first, last = map(int, re.findall(r"\d+", self.headers["Range"]))
            content = content[first : last + 1]
        content = b"Too many requests" if status == 429 else content
        self.send_response(status)
        self.send_header("Content-Length", str(len(content)))
        self.send_header("Retry-After", "7")
        self.end_headers()
        hub.sent += len(content[: hub.breaks_after])
        hub.on_request()
        self.wfile.write(content[: hub.breaks_after])

    def log_message(self, *_):
        pass


@contextmanager
def hub(content, *, status=206, breaks_after=None, limited=0, on_request=lambda: None):
    """With status 200 it ignores ranges. Each answer is cut off after `breaks_after` bytes.

    The first `limited` requests are told to come back in seven seconds.
    """
    with ThreadingHTTPServer(("127.0.0.1", 0), _Hub) as server:
        vars(server).update(
            content=content, status=status, breaks_after=breaks_after, limited=limited
        )
        vars(server).update(
            requests=[], sent=0, on_request=on_request, handle_error=lambda *_: None
        )
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
