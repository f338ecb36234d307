"""Aligns files: one recording, or a list of them on all cores."""

import multiprocessing
import os
import signal
from collections import Counter
from collections.abc import Generator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from slukh.alignment.aligner import LONGEST_S, align_phonemes, align_text
from slukh.alignment.hearing import by_both, by_cepstra
from slukh.alignment.labels import PHONES, Tiers, read_phones
from slukh.alignment.output import write_tiers
from slukh.alignment.scoring import Score, score
from slukh.audio.files import read_whole
from slukh.errors import InputError
from slukh.runtime.messages import bad_input
from slukh.text.lists import Row
from slukh.text.output import writing
from slukh.units import RATE, Floats, Samples
from slukh.voices.store import load_voice
from slukh.voices.voice import Voice, stock_voice


@dataclass(frozen=True)
class Aligner:
    """Aligns files, by the encoder if `neural` and else by cepstra, with or without durations."""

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
    ) -> tuple[Tiers, Score | None]:
        """The tiers of a recording, and their score if there is a reference.

        The tiers are also written to `output`, if given. With no text, it is the reference's own
        phonemes that are placed.
        """
        if (
            reference
            and output
            and output.exists()
            and reference.exists()
            and output.samefile(reference)
        ):
            raise bad_input(
                "{output}: is the reference, and would be lost. Write elsewhere.", output=output
            )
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
        if output:
            write_tiers(output, tiers, len(samples) / RATE, as_json=as_json)
        return tiers, score(tiers[PHONES], phones) if phones else None

    def voice(self) -> Voice:
        """The speaker's stored voice, or the stock voice if there is no speaker."""
        return stock_voice() if self.speaker is None else load_voice(self.speaker)

    def _hear(self, samples: Samples, voice: Voice) -> Floats:
        if not self.neural:
            return by_cepstra(samples, voice)
        from slukh.acoustics.encoder import stock_encoder  # noqa: PLC0415 - not for cepstra

        return by_both(samples, stock_encoder(), voice)


def align_rows(aligner: Aligner, rows: list[Row], folder: Path) -> Generator[Score | InputError]:
    """Write a TextGrid for each row, and yield its score or why it failed."""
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
    try:
        jobs = [
            pool.submit(
                aligner.run, str(row.file), row.text, row.reference, folder / f"{name}.TextGrid"
            )
            for row, name in zip(rows, names, strict=True)
        ]
        for row, job in zip(rows, jobs, strict=True):
            try:
                yield job.result()[1] or Score()
            except InputError as error:
                yield row.place.error(str(error))
    finally:
        pool.shutdown(cancel_futures=True)
