"""Builds a corpus from Debian's packages alone: two Russian voices, and babble made of them."""

import csv
import re
from pathlib import Path

import numpy as np
import soundfile

from slukh.audio.files import read_whole
from slukh.units import RATE
from training.debian import CACHE, prompts, stamps

CLIPS_A_VOICE, SENTENCES_A_VOICE = 300, 40
TALKERS, BABBLE_S = 12, 60


def public_corpus() -> Path:
    """The texts are the publishers', unchecked, so a few are not what is said."""
    folder = CACHE / "corpus"
    if (folder / "noise/test/cafe.flac").exists():
        return folder
    (folder / "speech").mkdir(parents=True, exist_ok=True)
    rng, rows, talk = np.random.default_rng(0), [("file", "voice", "text")], []
    for voice, found in (("ivr", prompts("ru")), ("stamps", stamps("ru"))):
        texts = {text: path for path, written in found if (text := _words(written))}
        shuffled = rng.permutation(sorted(texts)).tolist()
        phrases = [text for text in shuffled if len(text.split()) <= 3][:CLIPS_A_VOICE]
        sentences = [text for text in shuffled if 5 <= len(text.split()) <= 12][:SENTENCES_A_VOICE]
        talk += [read_whole(str(texts[text]), 120) for text in sentences]
        for text in phrases + sentences:
            rows.append((f"{len(rows)}.flac", voice, text))
            soundfile.write(
                folder / "speech" / rows[-1][0], read_whole(str(texts[text]), 120), RATE
            )
    with (folder / "speech/index.tsv").open("w", encoding="utf-8", newline="") as index:
        csv.writer(index, delimiter="\t").writerows(rows)
    runs = (
        np.concatenate([talk[n] / talk[n].std() for n in rng.permutation(len(talk))])
        for _ in range(TALKERS)
    )
    babble = sum(np.resize(run, BABBLE_S * RATE) for run in runs)
    (folder / "noise/test").mkdir(parents=True, exist_ok=True)
    soundfile.write(folder / "noise/test/cafe.flac", babble / np.abs(babble).max(), RATE)
    return folder


def _words(written: str) -> str | None:
    text = " ".join(re.sub(r"[.,!?:;«»\"]", " ", written.lower()).split())
    return text if re.fullmatch("[а-яё ]{3,}", text) else None
