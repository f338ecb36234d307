"""Russian speech that the user of the recipe brings: a transcribed corpus, or plain recordings."""

import csv
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from slukh.acoustics.evidence import runs
from slukh.units import RATE, TICK_SAMPLES, Samples, ticks_in
from training import sources

COMMON_VOICE_LISTS = ("validated.tsv", "train.tsv")
AUDIO_SUFFIXES = (".flac", ".mp3", ".ogg", ".opus", ".wav")
# Speech is this far over the quietest fifth of a recording, and is cut at pauses this long.
SPEECH_DB, PAUSE_S = 12.0, 0.35
LEADING_S, TRAILING_S, SHORTEST_S = 0.14, 0.2, 0.18


@dataclass(frozen=True)
class Recording:
    """An audio file, who speaks in it, and its text if that is known."""

    path: Path
    speaker: str
    text: str | None = None


class CorpusError(Exception):
    """A corpus cannot be read. The message names the place and the cause."""


def transcribed(place: Path) -> list[Recording]:
    """The recordings of a Common Voice folder, or of a JSON Lines manifest."""
    if not place.exists():
        raise CorpusError(f"{place}: there is no such file or folder.")
    try:
        found = list(_common_voice(place) if place.is_dir() else _manifest(place))
    except (OSError, UnicodeError, csv.Error) as error:
        raise CorpusError(f"{place}: cannot be read as UTF-8 text: {error}") from error
    # Both corpora come in parts, each of which has the whole list.
    if present := [recording for recording in found if recording.path.is_file()]:
        return present
    lack = (
        f"none of its audio is there, such as {found[0].path}" if found else "lists no recordings"
    )
    raise CorpusError(f"{place}: {lack}.")


def untranscribed(folder: Path) -> list[Recording]:
    """Every audio file under a folder. Nobody knows who speaks, so each counts as one speaker."""
    paths = sorted(path for path in folder.rglob("*") if path.suffix.lower() in AUDIO_SUFFIXES)
    if not paths:
        raise CorpusError(
            f"{folder}: is not a folder with {', '.join(AUDIO_SUFFIXES)} files in it."
        )
    return [Recording(path, path.relative_to(folder).as_posix()) for path in paths]


def between_pauses(samples: Samples) -> Iterator[Samples]:
    """The stretches of speech in a long recording, but for those too long to be a clip."""
    ticks = samples[: len(samples) // TICK_SAMPLES * TICK_SAMPLES].reshape(-1, TICK_SAMPLES)
    if len(ticks) < ticks_in(PAUSE_S):
        return
    decibels = 10 * np.log10((ticks**2).mean(axis=1) + 1e-10)
    is_loud, stretches = decibels > np.percentile(decibels, 20) + SPEECH_DB, []
    for first, last in runs(is_loud):
        joins = stretches and first - stretches[-1][1] < ticks_in(PAUSE_S)
        stretches.append((stretches.pop()[0] if joins else first, last))
    for first, last in stretches:
        clip = ticks[max(first - ticks_in(LEADING_S), 0) : last + ticks_in(TRAILING_S)].ravel()
        if (
            is_loud[first:last].sum() >= ticks_in(SHORTEST_S)
            and len(clip) < sources.LONGEST_CLIP_S * RATE
        ):
            yield clip


def _common_voice(folder: Path) -> Iterator[Recording]:
    listing = next((folder / name for name in COMMON_VOICE_LISTS if (folder / name).exists()), None)
    if listing is None:
        raise CorpusError(
            f"{folder}: has no validated.tsv. Name Common Voice's folder `ru`, or a manifest."
        )
    with listing.open(encoding="utf-8-sig", newline="") as file:
        # Its sentences have quotation marks of their own, which need not be closed.
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE, restval="")
        if missing := {"path", "sentence"}.difference(rows.fieldnames or ()):
            raise CorpusError(f"{listing}: has no column `{min(missing)}`.")
        for row in rows:
            speaker = row.get("client_id") or row["path"]
            yield Recording(folder / "clips" / row["path"], speaker, row["sentence"])


def _manifest(path: Path) -> Iterator[Recording]:
    with path.open(encoding="utf-8-sig") as file:
        for number, line in enumerate(file, 1):
            if not line.strip():
                continue
            try:
                row = json.loads(line)
                audio, text = row["audio_filepath"], (row["text"] or "").strip()
                recording = Recording(path.parent / audio, str(row.get("speaker", audio)), text)
            except (ValueError, KeyError, TypeError, AttributeError):
                raise CorpusError(
                    f"{path}, line {number}: is not a JSON object with `audio_filepath` and `text`."
                ) from None
            yield recording
