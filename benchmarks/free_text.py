"""Free text through the streaming path: its words, the commands around it, and noises.

It uses the transcriber that the user's settings name.
"""

import random
from collections import Counter
from collections.abc import Sequence

import numpy as np

import slukh
from benchmarks.corpus import QUIET_DB, Clip, Corpus, row
from slukh.evaluation.streams import lay_out, speech_in
from slukh.russian.spelling import plain_spelling
from slukh.units import RATE, Samples

TEXT = {"t": {"text": True}}
ANY_SPEECH = {"commands": {"text": "{t}"}, "slots": TEXT}
# Words that the corpora have clips of, and that stand here for a command's own.
CARRIERS = {
    "ivr": ("запись", "сообщение", "перевод", "нажмите", "местоположение"),
    "crowd": ("включить", "поверни", "вернись", "двигайся", "режим"),
}
# Many sentences of the corpus begin with a longer form of one of these, such as «нажмите».
VERBS = (
    *("найди", "напиши", "выдели", "замени", "буквально", "запиши", "скажи", "позвони", "напомни"),
    *("открой", "включи", "добавь", "введи", "нажми", "запись", "сообщи", "поиск", "пиши", "купи"),
)
SHORTEST_CARRIER = 3
LAST_WORD, JOINS, LONGEST_GAP_S = "спасибо", 60, 0.2
# A clip is cut this far outside its loud part, or it would lose a faint «в» or «сь» at its edge.
EDGE_SAMPLES = RATE // 10
# A word has leaked if this much of it lies on the wrong side of the join.
LEAKED_S = 0.1


def word_errors(said: str, written: str) -> int:
    """The edit distance between two texts, in words."""
    others = _words(written)
    above = list(range(len(others) + 1))
    for count, word in enumerate(_words(said), 1):
        line = [count]
        for place, other in enumerate(others):
            line.append(min(line[-1] + 1, above[place + 1] + 1, above[place] + (word != other)))
        above = line
    return above[-1]


def _words(text: str) -> list[str]:
    return plain_spelling(text.lower()).replace("-", " ").split()


def fired(vocabulary: slukh.Vocabulary, samples: Samples) -> list[slukh.Command]:
    """The commands of a new recognizer."""
    recognizer = slukh.Recognizer(vocabulary)
    events = recognizer.feed(samples) + recognizer.flush()
    return [event for event in events if isinstance(event, slukh.Command)]


def words_wrong(corpus: Corpus, clips: Sequence[Clip], snr_db: float) -> tuple[int, int]:
    """How many words are wrong when each clip is dictated, and how many were said."""
    vocabulary, wrong = slukh.Vocabulary(ANY_SPEECH), 0
    for clip in clips:
        events = fired(vocabulary, corpus.scene(clip, snr_db).samples)
        wrong += word_errors(clip.text, " ".join(event.text for event in events))
    return wrong, sum(clip.words for clip in clips)


def _cut(clip: Clip, edge: int) -> Samples:
    loud = speech_in(clip.samples)
    return clip.samples[max(loud.start - edge, 0) : loud.stop + edge]


def joined(corpus: Corpus, carriers: Sequence[Clip], *, is_inner: bool) -> Counter[str]:
    """The outcomes of a command's clip, then a phrase's, and for an inner slot one more word's."""
    rng, tally = random.Random(0), Counter[str]()
    last = [clip for clip in corpus.clips if clip.text == LAST_WORD][: int(is_inner)]
    ending = "".join(f" {clip.text}" for clip in last)
    commands = {clip.text: f"{clip.text} {{t}}{ending}" for clip in carriers}
    others = (corpus.folder / "speech/desktop-commands.txt").read_text("utf-8").splitlines()
    vocabulary = slukh.Vocabulary({"commands": {c: c for c in others} | commands, "slots": TEXT})
    phrases = [*corpus.choose("ivr", 2, 8)[:JOINS], *corpus.choose("stamps", 2, 8)[:JOINS]]
    for phrase in rng.sample(phrases, JOINS):
        clips = [rng.choice(carriers), phrase, *last]
        gaps_s = [1.0, *(rng.uniform(0, LONGEST_GAP_S) for _ in clips[1:]), 1.5]
        speech = [_cut(clip, 0 if clip is phrase else EDGE_SAMPLES) for clip in clips]
        samples, spans = lay_out(speech, gaps_s, corpus.noise, QUIET_DB)
        events = fired(vocabulary, samples)
        if [event.command for event in events] != [clips[0].text]:
            tally["wrong"] += bool(events)
            continue
        text, (first, *words) = str(events[0].slots["t"]), events[0].explanation.hypotheses[0].words
        inside = words[: len(words) - len(last)]
        leaks = [first.end - spans[1][0], spans[0][1] - inside[0].start]
        leaks += [inside[-1].end - spans[2][0], spans[1][1] - words[-1].start] if last else []
        tally.update(right=1, leaked=max(leaks) > LEAKED_S)
        tally.update(errors=word_errors(phrase.text, text), words=phrase.words)
    return tally


def in_one_breath(corpus: Corpus) -> Counter[str]:
    """The outcomes of whole sentences, each with its own first word as the command."""
    clips = {clip.text.split()[0]: clip for clip in corpus.choose("ivr", 3, 12)}
    clips |= {clip.text.split()[0]: clip for clip in corpus.choose("stamps", 3, 12)[:JOINS]}
    tally = Counter[str]()
    for word, clip in clips.items():
        if len(word) > SHORTEST_CARRIER:
            vocabulary = slukh.Vocabulary({"commands": {word: f"{word} {{t}}"}, "slots": TEXT})
            events = fired(vocabulary, corpus.scene(clip).samples)
            tally.update(said=1, right=len(events) == 1)
            for event in events[:1]:
                tally.update(errors=word_errors(clip.text, event.text), words=clip.words - 1)
    return tally


def in_talk(corpus: Corpus) -> tuple[int, int]:
    """How many phrases are said that begin with none of `VERBS`, and how many of those fire."""
    vocabulary = slukh.Vocabulary({"commands": {v: f"{v} {{t}}" for v in VERBS}, "slots": TEXT})
    talk = [clip for clip in corpus.clips if clip.words > 1 and clip.text.split()[0] not in VERBS]
    return len(talk), sum(len(fired(vocabulary, corpus.scene(clip).samples)) for clip in talk)


def main() -> None:
    corpus = Corpus.from_arguments(__doc__)
    row("sentences", "words", "wrong")
    for voice, snr_db, stride in (("ivr", QUIET_DB, 1), ("stamps", QUIET_DB, 1), ("ivr", 12, 4)):
        wrong, said = words_wrong(corpus, corpus.choose(voice, 4, 100)[::stride], snr_db)
        row(f"{voice}, {snr_db} dB", said, wrong / said)
    crowd = Corpus(corpus.folder / "crowd").clips
    for snr_db in (QUIET_DB, 12):
        wrong, said = words_wrong(corpus, crowd, snr_db)
        row(f"crowd's single words, {snr_db} dB", said, wrong / said)

    row("command", "slot", "joins", "right", "wrong", "leaked", "words wrong")
    for name, texts in CARRIERS.items():
        clips = corpus.clips if name == "ivr" else Corpus(corpus.folder / name).clips
        carriers = [clip for clip in clips if clip.text in texts]
        for slot in ("last", "inner"):
            tally = joined(corpus, carriers, is_inner=slot == "inner")
            counts = tally["right"] / JOINS, tally["wrong"], tally["leaked"]
            row(name, slot, JOINS, *counts, tally["errors"] / tally["words"])

    tally = in_one_breath(corpus)
    right, wrong = tally["right"] / tally["said"], tally["errors"] / tally["words"]
    row("a sentence's first word", "last", tally["said"], right, "", "", wrong)
    row("other phrases", f"fire any of {len(VERBS)} text commands")
    row(*in_talk(corpus))

    noises = [Clip(path, "", "") for path in sorted((corpus.folder / "noise/train").iterdir())]
    noises += corpus.choose("sounds", 0, 0)
    vocabulary, hiss = slukh.Vocabulary(ANY_SPEECH), np.random.default_rng(0).normal(0, 0.05, RATE)
    scenes = [corpus.scene(clip).samples for clip in noises] + [np.pad(hiss, RATE).astype("f")]
    row("noises", "minutes", "taken for text")
    taken = sum(len(fired(vocabulary, samples)) for samples in scenes)
    row(len(scenes), round(sum(map(len, scenes)) / RATE / 60), taken)


if __name__ == "__main__":
    main()
