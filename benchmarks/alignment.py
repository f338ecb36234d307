"""The aligner's CS and BC on the 40 sentences of Debian's festvox-ru that training leaves out."""

import argparse
from pathlib import Path

from benchmarks.corpus import row
from slukh.acoustics.encoder import stock_encoder
from slukh.alignment.aligner import LONGEST_S, align_phonemes, align_text
from slukh.alignment.hearing import by_both, by_cepstra, by_encoder
from slukh.alignment.labels import PHONES, read_phones
from slukh.alignment.scoring import Score, score
from slukh.audio.files import read_whole
from slukh.voices.voice import stock_voice
from training import sources


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, default=sources.WORK, help="where to unpack Debian's")
    work, voice = parser.parse_args().work, stock_voice()
    folder, totals = sources.festvox_folder(work), {}
    for name, text in sources.festvox_texts(work, kept_out=True).items():
        samples = read_whole(str(folder / f"wav/{name}.wav"), LONGEST_S)
        reference = read_phones(folder / f"lab/{name}.lab")
        ways = {
            "cepstra": by_cepstra(samples, voice),
            "encoder": by_encoder(samples, stock_encoder()),
            "both": by_both(samples, stock_encoder(), voice),
        }
        for way, likeness in ways.items():
            for label, durations in (("no", None), ("yes", voice.durations)):
                alignments = (
                    align_phonemes([phone.label for phone in reference], likeness, durations),
                    align_text(text, likeness, durations),
                )
                scores = totals.setdefault((way, label), [Score(), Score()])
                for column, alignment in enumerate(alignments):
                    scores[column] += score(alignment.tiers()[PHONES], reference)
    row("way", "durations", "phonemes given", "from the text")
    for key, scores in totals.items():
        row(*key, *scores)


if __name__ == "__main__":
    main()
