"""The CPU time of a sentence of 4 s, against onnx-asr with the same `whisper-small`.

Install the large model first. The peer's folder is what this makes:
`optimum-cli export onnx --model openai/whisper-small FOLDER`. Its weights are put into int8 here.
"""

import argparse
import shutil
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import slukh
from benchmarks.corpus import Clip, Corpus, row
from benchmarks.free_text import ANY_SPEECH, fired, word_errors
from slukh.transcription.library import LibraryTranscriber
from slukh.transcription.words import spoken_words
from slukh.units import RATE

SENTENCES, LENGTH_S = 12, 4.0


def quantize(export: Path, folder: Path) -> None:
    """Copy an export into a folder, with its matrix products in int8 as Slukh's own are."""
    from onnxruntime.quantization import quantize_dynamic  # noqa: PLC0415 - after slukh

    for path in export.glob("*.json"):
        shutil.copy(path, folder)
    for name in ("encoder_model", "decoder_model_merged"):
        options = {"op_types_to_quantize": ["MatMul"], "extra_options": {"EnableSubgraph": True}}
        quantize_dynamic(export / f"{name}.onnx", folder / f"{name}_int8.onnx", **options)


def measure(write: Callable[[Clip], str], clips: list[Clip]) -> tuple[float, float]:
    """The mean CPU time of a clip, once the model is loaded, and the share of words wrong."""
    write(clips[0])
    began = time.process_time()
    texts = [write(clip) for clip in clips]
    seconds = (time.process_time() - began) / len(clips)
    wrong = sum(word_errors(clip.text, text) for clip, text in zip(clips, texts, strict=True))
    return seconds, wrong / sum(clip.words for clip in clips)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="holds speech/ and noise/")
    parser.add_argument("export", type=Path, help="holds the peer's whisper-small")
    arguments = parser.parse_args()
    corpus, vocabulary = Corpus(arguments.corpus), slukh.Vocabulary(ANY_SPEECH)
    clips = [*corpus.choose("ivr", 4, 100), *corpus.choose("stamps", 4, 100)]
    clips = sorted(clips, key=lambda clip: abs(len(clip.samples) / RATE - LENGTH_S))[:SENTENCES]

    def by_peer(folder: Path) -> tuple[float, float]:
        peer = LibraryTranscriber(folder, None)
        return measure(lambda clip: " ".join(spoken_words(peer.transcribe(clip.samples))), clips)

    def streamed(clip: Clip) -> str:
        return " ".join(event.text for event in fired(vocabulary, corpus.scene(clip).samples))

    with tempfile.TemporaryDirectory() as folder:
        quantize(arguments.export, Path(folder))
        results = {
            "Slukh, from the stream to the event": measure(streamed, clips),
            "onnx-asr, int8": by_peer(Path(folder)),
            "onnx-asr, as exported": by_peer(arguments.export),
        }
    ours = next(iter(results.values()))[0]
    row("", "CPU", "Slukh's to it", "words wrong")
    for name, (seconds, wrong) in results.items():
        row(name, f"{seconds:.2f} s", f"{ours / seconds:.2f}", wrong)


if __name__ == "__main__":
    main()
