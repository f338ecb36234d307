"""The `paper` profile, enrolled on a voice's sentences and tested on its single words."""

from contextlib import suppress

import numpy as np

import slukh
from benchmarks.corpus import Clip, Corpus, row
from benchmarks.published import PUBLISHED
from slukh.audio.files import read_whole
from slukh.endpoint.protocol import cut_recording
from slukh.enrolment.learning import learn_voice
from slukh.enrolment.takes import make_take
from slukh.graph.vocabulary import grammar_of
from slukh.profiles.paper.profile import PaperProfile, find_classes, prune
from slukh.voices.voice import Voice

SENTENCES, WORDS = 80, 50
COLUMNS = ("right", "wrong", *(f"{stage}: pruned, lost" for stage in ("classes", "а/м", "ж/з")))


def enrol(corpus: Corpus, voice: str) -> Voice:
    """A voice learned from its sentences without the encoder, skipping any that are refused."""
    takes = []
    for clip in corpus.choose(voice, 3, 12)[:SENTENCES]:
        with suppress(slukh.InputError):
            takes.append(make_take(clip.text, read_whole(str(clip.path), 60), None))
    return learn_voice(takes, None)


def trial(corpus: Corpus, clips: list[Clip], voice: Voice, changes: dict[str, str]) -> list[object]:
    """The cells under `COLUMNS`, from decoding each clip against the texts of all of them.

    Shares pruned and lost add up over the stages.
    """
    constants = slukh.load_settings(profile="paper", **changes)
    profile, grammar = (
        PaperProfile(constants, voice),
        grammar_of(slukh.Vocabulary(c.text for c in clips)),
    )
    active = grammar.active()
    outcomes, stages = [], []
    for clip in clips:
        utterances = cut_recording(corpus.scene(clip).samples, profile.endpointer())
        cuts = [utterance.evidence for utterance in utterances if utterance.evidence]
        results = [profile.decode(cut, active) for cut in cuts]
        fired = [v.meaning.text for v in results if v.meaning and not v.reason]
        outcomes.append((fired == [clip.text], bool(fired) and fired != [clip.text]))
        kept: list[set[str]] = [set(), set(), set()]
        if cuts and results[0].reason != "too_short":
            survivors = prune(*find_classes(cuts[0], constants), active, constants)
            kept = [{survivor.meaning.text for survivor in stage} for stage in survivors.values()]
        stages.append([(1 - len(texts) / len(clips), clip.text not in texts) for texts in kept])
    shares = (f"{pruned:.0%}, {lost:.0%}" for pruned, lost in np.mean(stages, axis=0))
    return [*np.mean(outcomes, axis=0), *shares]


def main() -> None:
    corpus = Corpus.from_arguments(__doc__)
    voices = {name: enrol(corpus, name) for name in ("ivr", "stamps")}
    row("voice", "constants", *COLUMNS)
    for name, voice in voices.items():
        words = corpus.choose(name, 1, 1)[:WORDS]
        row(name, "ours", *trial(corpus, words, voice, {}))
        row(name, "published", *trial(corpus, words, voice, PUBLISHED))

    tuning = corpus.choose("ivr", 1, 1)[WORDS:]
    print(f"\nOn the {len(tuning)} other words of ivr, which the constants were chosen on:")
    row("put back", *COLUMNS)
    row("nothing", *trial(corpus, tuning, voices["ivr"], {}))
    for name, value in PUBLISHED.items():
        row(f"{name}: {value}", *trial(corpus, tuning, voices["ivr"], {name: value}))


if __name__ == "__main__":
    main()
