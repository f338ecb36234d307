"""PocketSphinx or Whisper-tiny, run as `slukh recognize --json --vocab V FILE` is.

Both get their utterances from PocketSphinx's endpointer, at its default settings.
"""

import argparse
import json
import re
import tempfile
import wave
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from pathlib import Path

import pocketsphinx

from slukh.russian.numerals import spell
from slukh.russian.pronunciation import pronounce

RATE = 16_000
# How like a phrase Whisper's text must be, by difflib's ratio.
LIKENESS = 0.8

_ENGLISH = dict(
    zip(
        "аоуэиыъьбвгджзйклмнпрстфхцчшщ",
        "AA AO UW EH IY IH AH IH B V G D ZH Z Y K L M N P R S T F HH S CH SH SH".split(),  # noqa: SIM905
        strict=True,
    )
)
Decode = Callable[[bytes], str | None]


def start_pocketsphinx(phrases: list[str]) -> Decode:
    """A decoder of the phrases as a JSGF grammar, spelled in the English model's nearest phones."""
    written = {" ".join(re.findall("[а-яё]+", phrase.lower())): phrase for phrase in phrases}
    entries = (
        " ".join([word, *(_ENGLISH[sound[0][0].lower()] for sound in pronounce(word)[0])])
        for word in sorted(set(" ".join(written).split()))
    )
    with tempfile.TemporaryDirectory() as folder:
        words, grammar = Path(folder, "words.dict"), Path(folder, "phrases.jsgf")
        words.write_text("\n".join(entries), encoding="utf-8")
        rule = " | ".join(written)
        grammar.write_text(f"#JSGF V1.0;\ngrammar g;\npublic <p> = {rule};\n", encoding="utf-8")
        decoder = pocketsphinx.Decoder(loglevel="FATAL", dict=str(words), jsgf=str(grammar))

    def decode(speech: bytes) -> str | None:
        decoder.start_utt()
        decoder.process_raw(speech, full_utt=True)
        decoder.end_utt()
        hypothesis = decoder.hyp()
        return hypothesis and written.get(hypothesis.hypstr)

    return decode


def start_whisper(phrases: list[str]) -> Decode:
    """A decoder that transcribes greedily on one thread, and takes the nearest phrase if near."""
    import numpy as np
    import torch
    import transformers

    torch.set_num_threads(1)
    transformers.logging.set_verbosity_error()
    processor = transformers.WhisperProcessor.from_pretrained("openai/whisper-tiny")
    model = transformers.WhisperForConditionalGeneration.from_pretrained("openai/whisper-tiny")
    written = {phrase.replace("ё", "е"): phrase for phrase in phrases}

    def decode(speech: bytes) -> str | None:
        samples = np.frombuffer(speech, "<i2").astype(np.float32) / 2**15
        features = processor(samples, sampling_rate=RATE, return_tensors="pt").input_features
        tokens = model.generate(features, language="ru", task="transcribe", max_new_tokens=24)
        text = processor.batch_decode(tokens, skip_special_tokens=True)[0].lower()
        text = re.sub(r"\d{1,9}", lambda digits: " ".join(spell(int(digits[0]))[0]), text)
        words = " ".join(re.findall("[а-я]+", text.replace("+", "").replace("ё", "е")))
        return next(
            (written[near] for near in get_close_matches(words, written, 1, LIKENESS)), None
        )

    return decode


def utterances(data: bytes) -> Iterator[tuple[bytes, float, float, float]]:
    """Each utterance's speech, its start and end, and when that end was found, in seconds."""
    endpointer, speech = pocketsphinx.Endpointer(), []
    size = endpointer.frame_bytes
    for end in range(size, len(data) + 1, size):
        if (frame := endpointer.process(data[end - size : end])) is not None:
            speech.append(frame)
            if not endpointer.in_speech:
                yield (
                    b"".join(speech),
                    endpointer.speech_start,
                    endpointer.speech_end,
                    end / 2 / RATE,
                )
                speech = []


def main() -> None:
    peers = {"pocketsphinx": start_pocketsphinx, "whisper": start_whisper}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=peers)
    parser.add_argument("command", choices=["recognize"])
    parser.add_argument("--json", action="store_true", required=True)
    parser.add_argument("--vocab", type=Path, required=True)
    parser.add_argument("file")
    given = parser.parse_args()
    decode = peers[given.peer](given.vocab.read_text(encoding="utf-8").splitlines())
    with wave.open(given.file) as file:
        data = file.readframes(file.getnframes())
    for speech, start, end, decided in utterances(data):
        if text := decode(speech):
            times = {"start": start, "end": end, "decided": decided}
            print(
                json.dumps(
                    {"type": "command", **times, "text": text, "command": text, "confidence": 1}
                )
            )


if __name__ == "__main__":
    main()
