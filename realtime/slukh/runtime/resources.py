"""Where the files that ship with Slukh are."""

from pathlib import Path

PACKAGE = Path(__file__).parents[1]
ENCODER = PACKAGE / "model/encoder.onnx"
DRAFT_ENCODER = PACKAGE / "model/draft_encoder.onnx"
STOCK_VOICE = PACKAGE / "model/voice.npz"
CONFIDENCE = PACKAGE / "model/confidence.npz"
WORDS = PACKAGE / "model/words.npz"
BRIDGES = PACKAGE / "model/bridges.npz"
ADAPTERS = PACKAGE / "model/adapters.npz"
LARGE_CONFIDENCE = PACKAGE / "model/large_confidence.npz"
ATTENTION_ENCODER = PACKAGE / "model/attention_encoder.onnx"
ATTENTION_DECODER = PACKAGE / "model/attention_decoder.onnx"
ATTENTION_ADAPTERS = PACKAGE / "model/attention_adapters.npz"
ATTENTION_CONFIDENCE = PACKAGE / "model/attention_confidence.json"
DICTATION_PRIOR = PACKAGE / "model/dictation.json"
DEMO_RECORDING = PACKAGE / "demo/recording.flac"
DEMO_VOCABULARY = PACKAGE / "demo/vocabulary.yaml"
CATALOGUES = PACKAGE / "locale"
LETTER_PAIRS = PACKAGE / "model/letter_pairs.json"


def shipped(folder: str) -> Path:
    """Find `vocab` or `config`: inside the package once installed, at the top of a checkout."""
    installed = PACKAGE / folder
    return installed if installed.is_dir() else PACKAGE.parents[1] / folder
