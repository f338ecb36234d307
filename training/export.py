"""Writes the student as ONNX with 8-bit matrix products."""

from pathlib import Path

from slukh.installing.network import to_onnx
from slukh.units import Floats
from training.network import PhonemeEncoder


def export(network: PhonemeEncoder, prior: Floats, path: Path) -> None:
    """Write the network as ONNX, with `prior`, each phoneme's share of frames, as metadata."""
    weights = {name: tensor.float().numpy() for name, tensor in network.state_dict().items()}
    weights["embed_positions.weight"] = weights.pop("positions")
    path.write_bytes(to_onnx(weights, prior, has_outliers=False))
