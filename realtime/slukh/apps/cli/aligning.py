"""The work of `slukh align`: one recording, or a list of them on all cores."""

import multiprocessing
import os
import signal
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from slukh import InputError
from slukh.alignment.aligner import LONGEST_S, align_phonemes, align_text
from slukh.alignment.hearing import by_cepstra, by_encoder
from slukh.alignment.labels import PHONES, read_phones
from slukh.alignment.scoring import Score, score
from slukh.apps.cli.display import progress_bar
from slukh.apps.cli.status import complain, writing
from slukh.apps.cli.tables import emit
from slukh.audio.files import read_whole
from slukh.speaker.store import load_voice
from slukh.speaker.voice import Voice, stock_voice
from slukh.text.lists import read_list
from slukh.units import RATE, Floats, Samples


@dataclass(frozen=True)
class Aligner:
    neural: bool
    durations: bool
    speaker: str | None

    def run(
        self,
        audio: str,
        text: str | None,
        reference: Path | None,
        output: Path | None,
        *,
        as_json: bool = False,
    ) -> Score | None:
        """With no text, it is the reference's own phonemes that are placed."""
        if (
            reference
            and output
            and output.exists()
            and reference.exists()
            and output.samefile(reference)
        ):
            raise InputError(f"{output}: is the reference, and would be lost. Write elsewhere.")
        voice, phones = self.voice(), read_phones(reference) if reference else []
        samples = read_whole(audio, LONGEST_S)
        likeness, durations = (
            self._hear(samples, voice),
            voice.durations if self.durations else None,
        )
        try:
            if text is None:
                alignment = align_phonemes([phone.label for phone in phones], likeness, durations)
            else:
                alignment = align_text(text, likeness, durations)
        except InputError as error:
            raise InputError(f"{audio}: {error}") from None
        tiers = alignment.tiers()
        emit(tiers, len(samples) / RATE, output, as_json=as_json)
        return score(tiers[PHONES], phones) if phones else None

    def voice(self) -> Voice:
        return stock_voice() if self.speaker is None else load_voice(self.speaker)

    def _hear(self, samples: Samples, voice: Voice) -> Floats:
        if not self.neural:
            return by_cepstra(samples, voice)
        from slukh.acoustics.encoder import stock_encoder

        return by_encoder(samples, stock_encoder())


def align_list(aligner: Aligner, listing: Path, folder: Path) -> bool:
    """Write a TextGrid for each row, and return whether every row succeeded."""
    rows = read_list(listing)
    aligner.voice()
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
    stems = Counter(row.file.stem.lower() for row in rows)
    names = [r.file.stem + f"-{r.place.line}" * (stems[r.file.stem.lower()] > 1) for r in rows]
    pool = ProcessPoolExecutor(
        min(os.cpu_count() or 1, len(rows)),
        multiprocessing.get_context("spawn"),
        initializer=signal.signal,
        initargs=(signal.SIGINT, signal.SIG_IGN),
    )
    total, done = Score(), 0
    try:
        jobs = [
            pool.submit(
                aligner.run, str(row.file), row.text, row.reference, folder / f"{name}.TextGrid"
            )
            for row, name in zip(rows, names, strict=True)
        ]
        with progress_bar(listing.name, len(rows), "files") as advance:
            for row, job in zip(rows, jobs, strict=True):
                try:
                    total += job.result() or Score()
                    done += 1
                except InputError as error:
                    complain(f"{row.place}: {error}")
                advance(1)
    finally:
        pool.shutdown(cancel_futures=True)
    print(f"Aligned {done} of {len(rows)} recordings." + (f" {total}" if total.boundaries else ""))
    return done == len(rows)
