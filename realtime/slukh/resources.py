"""Where the files that ship with Slukh are."""

from pathlib import Path

PACKAGE = Path(__file__).parent
ENCODER = PACKAGE / "model/encoder.onnx"
STOCK_VOICE = PACKAGE / "model/voice.npz"
CONFIDENCE = PACKAGE / "model/confidence.npz"
LETTER_PAIRS = PACKAGE / "model/letter_pairs.json"


def shipped(folder: str) -> Path:
    """Find `vocab` or `config`: inside the package once installed, at the top of a checkout."""
    installed = PACKAGE / folder
    return installed if installed.is_dir() else PACKAGE.parents[1] / folder
