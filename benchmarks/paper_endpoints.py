"""Relative against fixed thresholds, syllables, and the final plosive, on real words."""

import numpy as np

import slukh
from benchmarks.corpus import MARGIN_SAMPLES, QUIET_DB, Clip, Corpus, Scene, row
from benchmarks.published import PUBLISHED
from slukh.endpoint.protocol import cut_recording
from slukh.profiles.paper import guo, shelepov
from slukh.profiles.paper.eight_bit import to_eight_bits
from slukh.profiles.paper.endpointer import Cut, PaperEndpointer
from slukh.russian.phonemes import VOWELS
from slukh.russian.pronunciation import pronounce
from slukh.settings.paper import PaperSettings

# An endpoint is right if it is this near to the edge of the speech.
TOLERANCE_S = 0.2
CONDITIONS = ((0, 40), (-20, 40), (-35, 40), (15, 40), (0, 25), (0, 15))
"""Gain and SNR, in dB. The fixed thresholds are those of the first."""


def endpoints(corpus: Corpus, clips: list[Clip], constants: PaperSettings) -> None:
    """Print the share of right endpoints in each condition, by relative and fixed thresholds."""
    silence = guo.mean(
        [f for clip in clips for f in guo.measure(corpus.scene(clip).samples[:MARGIN_SAMPLES])]
    )
    row("gain", "SNR", "relative", "fixed")
    for gain_db, snr_db in CONDITIONS:
        scenes = [corpus.scene(clip, snr_db, gain_db) for clip in clips]
        results = [
            [_is_found(s, PaperEndpointer(constants, f)) for f in (None, silence)] for s in scenes
        ]
        row(gain_db, snr_db, *np.mean(results, axis=0))


def _is_found(scene: Scene, endpointer: PaperEndpointer) -> bool:
    found = cut_recording(scene.samples, endpointer)
    errors = [max(abs(u.start_s - scene.start), abs(u.end_s - scene.end)) for u in found]
    return len(errors) == 1 and errors[0] <= TOLERANCE_S


def cuts(corpus: Corpus, clips: list[Clip], constants: PaperSettings) -> dict[Clip, Cut]:
    """The last utterance that the papers' endpointer cuts from each clip in which it finds any."""
    found = {
        c: cut_recording(corpus.scene(c, QUIET_DB).samples, PaperEndpointer(constants))
        for c in clips
    }
    return {clip: utterances[-1].evidence for clip, utterances in found.items() if utterances}


def syllables(heard: dict[Clip, Cut], constants: PaperSettings) -> list[float]:
    """The share of words with as many syllables as vowels, before and after refinement."""
    results = []
    for clip, cut in heard.items():
        vowels = sum(sound[0] in VOWELS for sound in pronounce(clip.text)[0])
        refined = guo.refine(cut.frames, cut.syllables, cut.thresholds, constants)
        results.append((len(cut.syllables) == vowels, len(refined) == vowels))
    return list(np.mean(results, axis=0))


def plosives(heard: dict[Clip, Cut], constants: PaperSettings) -> list[str]:
    """How often a final plosive is found, as "n of m", in two groups of words.

    The first end in a hard к, п or т, and the second in a voiced sound.
    """
    flags: dict[bool, list[bool]] = {True: [], False: []}
    for clip, cut in heard.items():
        last = pronounce(clip.text)[0][-1][0]
        if last in "кпт" or last in VOWELS or last[0] in "мнлрй":
            word = shelepov.segment(to_eight_bits(cut.samples, constants.peak_level), constants)
            flags[last in "кпт"].append(word.final_plosive)
    return [f"{sum(found)} of {len(found)}" for found in flags.values()]


def main() -> None:
    corpus, ours = Corpus.from_arguments(__doc__), slukh.load_settings(profile="paper")
    words = {voice: corpus.choose(voice, 1, 1) for voice in ("ivr", "numbers", "stamps")}
    endpoints(corpus, words["ivr"], ours)

    print()
    row("voice", "constants", "found", "syllables", "refined", "plosives", "false plosives")
    for voice, clips in words.items():
        for name, constants in (
            ("ours", ours),
            ("published", slukh.load_settings(profile="paper", **PUBLISHED)),
        ):
            heard = cuts(corpus, clips, constants)
            found = f"{len(heard)} of {len(clips)}"
            row(voice, name, found, *syllables(heard, constants), *plosives(heard, constants))


if __name__ == "__main__":
    main()
