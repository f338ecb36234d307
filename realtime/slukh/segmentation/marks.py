"""Every mark that the papers put on a recording."""

from dataclasses import dataclass

from slukh.alignment.labels import Interval, Tiers
from slukh.endpoint.protocol import Speech, TooLong, cut_recording
from slukh.profiles.paper import eight_bit, guo, shelepov
from slukh.profiles.paper.endpointer import Cut, PaperEndpointer
from slukh.profiles.paper.profile import find_classes
from slukh.settings.paper import PaperSettings
from slukh.units import Samples

TIERS = ("speech", "syllables", "voicing", "sounds", "classes")
"""The first three are Guo's; `sounds` is Shelepov's W, C, F, P; `classes` is Nitsenko's."""


@dataclass(frozen=True)
class Marks:
    """A recording's `TIERS`, and the utterances that the papers' endpointer found in it."""

    tiers: Tiers
    utterances: list[Speech[Cut] | TooLong]


def mark(samples: Samples, constants: PaperSettings) -> Marks:
    """The marks of a whole recording, in seconds. Too long an utterance gets only `speech`."""
    utterances = cut_recording(samples, PaperEndpointer(constants))
    tiers: Tiers = {name: [] for name in TIERS}
    for utterance in utterances:
        start, cut = utterance.start_s, utterance.evidence
        tiers["speech"].append(Interval(start, utterance.end_s, "speech" if cut else "too long"))
        for name, intervals in _mark_word(cut, constants).items() if cut else ():
            for begin, end, label in intervals:
                after = tiers[name][-1].end if tiers[name] else 0.0
                if max(start + begin, after) < start + end:
                    tiers[name].append(Interval(max(start + begin, after), start + end, label))
    return Marks(tiers, utterances)


def _mark_word(cut: Cut, constants: PaperSettings) -> Tiers:
    syllables = guo.refine(cut.frames, cut.syllables, cut.thresholds, constants)
    word = shelepov.segment(eight_bit.to_eight_bits(cut.samples, constants.peak_level), constants)
    numbered = [(str(number), s.start, s.end) for number, s in enumerate(syllables, 1)]
    parts = [
        part
        for s in syllables
        for part in (("unvoiced", s.start, s.voiced), ("voiced", s.voiced, s.end))
    ]
    return {
        name: [Interval(first * frame_s, last * frame_s, label) for label, first, last in runs]
        for name, runs, frame_s in (
            ("syllables", numbered, guo.FRAME_S),
            ("voicing", parts, guo.FRAME_S),
            ("sounds", eight_bit.runs(word.marks), eight_bit.FRAME_S),
            ("classes", find_classes(cut, constants)[1], eight_bit.FRAME_S),
        )
    }
