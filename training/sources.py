"""The recordings that the recipe uses, all from Debian's packages.

No Russian voice of `asterisk-core-sounds` or `tuxpaint-stamps-default` is read here: they are the
test voices. Tux Paint's Belarusian is left out too, in case it is the same speaker.
"""

import re
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
import soxr

from slukh.alignment.labels import read_phones
from slukh.russian.phonemes import INDEX, PHONEMES
from slukh.units import FRAME_S, FRAME_SAMPLES, RATE, Floats, Samples
from training.debian import package

WORK = Path("build/training")
KEPT_OUT_SENTENCES = 40
STAMP_LANGUAGES = ("bg", "ca", "da", "el", "es", "fr", "lt", "ro")
PROMPT_LANGUAGES = ("en", "fr", "it")
# Fish Fillets has hours of a few voices; a share of it keeps them from outweighing the rest.
FILLETS_STRIDE = {"cs": 2, "nl": 5}
LONGEST_CLIP_S = 8.0


class Word(NamedTuple):
    """A word in its plain spelling, its first frame, and the frame after its last."""

    text: str
    first: int
    last: int


@dataclass(frozen=True)
class Labelled:
    """A recording, and the probability of each phoneme in each frame; (frames, phonemes)."""

    samples: Samples
    targets: Floats
    words: tuple[Word, ...] = ()
    """Empty unless the speech is Russian and its text is known."""

    def cut(self, first: int, last: int) -> "Labelled":
        """A copy of frames `first:last`, with the words that begin in them."""
        first = max(first, 0)
        samples = self.samples[first * FRAME_SAMPLES : last * FRAME_SAMPLES]
        words = (
            Word(text, start - first, min(end, last) - first)
            for text, start, end in self.words
            if first <= start < last
        )
        return Labelled(samples.copy(), self.targets[first:last].copy(), tuple(words))


def words_in(text: str) -> list[str]:
    """The Russian words of a text, in small letters."""
    return re.findall("[а-яё]+", text.lower())


def read(path: Path) -> Samples:
    """Decode a recording to mono at the pipeline's rate."""
    if path.suffix == ".g722":
        command = ["ffmpeg", "-v", "error", "-f", "g722", "-i", str(path), "-f", "f32le", "-"]
        return np.frombuffer(subprocess.check_output(command), np.float32)
    samples, rate = soundfile.read(path, dtype="float32", always_2d=True)
    mono: Samples = soxr.resample(samples.mean(axis=1), rate, RATE)
    return mono


def festvox_folder(work: Path) -> Path:
    """The folder of festvox-ru's voice, with `wav/` and `lab/`; it is fetched if need be."""
    return package("festvox-ru", work) / "usr/share/festival/voices/russian/msu_ru_nsh_clunits"


def festvox(work: Path, *, kept_out: bool = False) -> list[Labelled]:
    """The training sentences, or the held-out ones, of the one Russian voice with phone labels."""
    folder = festvox_folder(work)
    paths = sorted((folder / "wav").glob("*.wav"))
    chosen = paths[-KEPT_OUT_SENTENCES:] if kept_out else paths[:-KEPT_OUT_SENTENCES]
    sentences = []
    for path in chosen:
        samples = read(path)
        phones = read_phones(folder / "lab" / f"{path.stem}.lab")
        ends = np.array([phone.end for phone in phones])
        phonemes = np.array([INDEX[phone.label] for phone in phones])
        times = np.arange(len(samples) // FRAME_SAMPLES) * FRAME_S
        labels = phonemes[np.minimum(np.searchsorted(ends, times), len(phones) - 1)]
        sentences.append(Labelled(samples, np.eye(len(PHONEMES), dtype=np.float32)[labels]))
    return sentences


def festvox_texts(work: Path, *, kept_out: bool = False) -> dict[str, str]:
    """The text of each of those sentences, by its file's name."""
    listing = (festvox_folder(work) / "etc/txt.done.data").read_text(encoding="utf-8")
    # Its stress marks stand before the vowel, and the aligner does not need them.
    texts = sorted(re.findall(r'(ru_\d+) "(.*)"', listing.replace("+", "")))
    return dict(texts[-KEPT_OUT_SENTENCES:] if kept_out else texts[:-KEPT_OUT_SENTENCES])


def dictionary(work: Path) -> list[str]:
    """The words of festvox-ru's stress dictionary."""
    return sorted(stresses(work))


def stresses(work: Path) -> dict[str, set[int]]:
    """Which vowels of each word may be stressed, counting from 1."""
    text = (festvox_folder(work) / "dict/msu_ru_nsh_dict.scm").read_text(encoding="utf-8")
    found: dict[str, set[int]] = {}
    for word, vowel in re.findall(r'^\("([а-яё]+)"[^(]*\((\d+)', text, re.MULTILINE):
        found.setdefault(word, set()).add(int(vowel))
    return found


def other_voices(work: Path, stride: int = 1) -> list[Samples]:
    """Unlabelled words and sentences by dozens of people, in any language but Russian."""
    stamps = package("tuxpaint-stamps-default", work)
    paths = [p for code in STAMP_LANGUAGES for p in sorted(stamps.rglob(f"*_desc_{code}.ogg"))]
    for name in ("ktuberling-data", "klettres-data"):
        found = sorted(_recordings(package(name, work)))
        paths += [p for p in found if not {"ru", "ml"} & set(p.relative_to(work).parts)]
    for code, step in FILLETS_STRIDE.items():
        paths += sorted(_recordings(package(f"fillets-ng-data-{code}", work)))[::step]
    for code in PROMPT_LANGUAGES:
        paths += sorted(package(f"asterisk-core-sounds-{code}-g722", work).rglob("*.g722"))[::2]
    clips = (read(path)[: int(LONGEST_CLIP_S * RATE)] for path in paths[::stride])
    return [clip for clip in clips if is_audible(clip)]


def noises(work: Path) -> dict[str, list[Samples]]:
    """Sounds with no speech in them, by kind."""
    stamps = package("tuxpaint-stamps-default", work)
    effects = (p for p in _recordings(stamps) if "_desc" not in p.name and "symbols" not in p.parts)
    paths = {
        "effects": effects,
        "music": (p for p in _recordings(package("fillets-ng-data", work)) if "music" in p.parts),
        "keys": _recordings(package("bucklespring-data", work)),
    }
    return {
        kind: [clip for clip in map(read, sorted(found)) if np.any(clip)]
        for kind, found in paths.items()
    }


def pad_with_hiss(clip: Samples, margin: int, frames: int) -> Samples:
    """Lengthen a clip to `frames` frames over a faint hiss, as any microphone would give."""
    hiss = np.random.default_rng(0).standard_normal(frames * FRAME_SAMPLES, np.float32)
    padded = hiss * np.float32(clip.std() * 2e-3)
    padded[margin * FRAME_SAMPLES :][: len(clip)] += clip
    return padded


def _recordings(root: Path) -> Iterable[Path]:
    return (p for p in root.rglob("*") if p.suffix in {".ogg", ".opus", ".wav"} and p.is_file())


def is_audible(clip: Samples) -> bool:
    """Whether a clip is over 0.25 s long, and louder than -60 dB of full scale."""
    return len(clip) > 0.25 * RATE and float(clip.std()) > 1e-3
