"""Labelled stretches of time, and the files that hold them."""

from pathlib import Path
from typing import NamedTuple

from praatio import textgrid
from praatio.utilities import errors, textgrid_io

from slukh.russian.phonemes import INDEX, PAIRED_BY_SOFTNESS, SILENCE
from slukh.text.files import read_text
from slukh.text.places import Place, quote

PHONES, WORDS = "phones", "words"

_LATIN = dict(zip("bvgdzklmnprstf", PAIRED_BY_SOFTNESS, strict=True))
_FESTVOX = {
    **_LATIN,
    **{name * 2: letter + "'" for name, letter in _LATIN.items()},
    "aa": "А",
    "oo": "О",
    "uu": "У",
    "ee": "Э",
    "ii": "И",
    "yy": "Ы",
    "a": "а",
    "u": "у",
    "ur": "у",
    "e": "э",
    "i": "и",
    "y": "ы",
    "ay": "ъ",
    "ae": "ь",
    "zh": "ж",
    "j": "й",
    "h": "х",
    "hh": "х",
    "c": "ц",
    "ch": "ч",
    "sh": "ш",
    "sch": "щ",
    **dict.fromkeys(("", "pau", "sil", "sp"), SILENCE),
}


class Interval(NamedTuple):
    """A labelled stretch of time, in seconds."""

    start: float
    end: float
    label: str


Tiers = dict[str, list[Interval]]


def write_textgrid(path: Path, tiers: Tiers, duration_s: float) -> None:
    """Write tiers as a Praat TextGrid. Silence is left unlabelled, as Praat's users expect."""
    grid = textgrid.Textgrid()
    for name, intervals in tiers.items():
        entries = [
            (round(start, 5), min(round(end, 5), duration_s), label)
            for start, end, label in intervals
            if label != SILENCE and round(start, 5) < min(round(end, 5), duration_s)
        ]
        grid.addTier(textgrid.IntervalTier(name, entries, 0, duration_s))
    grid.save(str(path), format="long_textgrid", includeBlankSpaces=True)


def read_phones(path: Path) -> list[Interval]:
    """Read a TextGrid's `phones` tier, or a Festival .lab file, in our names or festvox-ru's."""
    text, place = read_text(path), Place(str(path))
    try:
        rows = _from_textgrid(text) if "ooTextFile" in text[:100] else _from_lab(text)
    except (errors.PraatioException, ValueError, LookupError, AttributeError) as error:
        raise place.error(
            "must be a TextGrid with a `{phones}` tier, or a .lab file.", phones=PHONES
        ) from error
    phones: list[Interval] = []
    for start, end, name in rows:
        label = _FESTVOX.get(name, name)
        if label not in INDEX:
            raise place.error(
                "{name} is no phoneme that Slukh knows; see docs/tools.md.", name=quote(name)
            )
        if not 0 <= start <= end:
            raise place.error("the times run backwards at {start} s. Correct them.", start=start)
        joins = phones and label == phones[-1].label == SILENCE
        phones.append(Interval(phones.pop().start if joins else start, end, label))
    if all(phone.label == SILENCE for phone in phones):
        raise place.error("holds no phoneme.")
    return phones


def _from_textgrid(text: str) -> list[Interval]:
    tiers = textgrid_io.parseTextgridStr(text, includeEmptyIntervals=True)["tiers"]
    entries = {tier["name"]: tier["entries"] for tier in tiers}[PHONES]
    return [Interval(float(start), float(end), label.strip()) for start, end, label in entries]


def _from_lab(text: str) -> list[Interval]:
    """The intervals of a .lab file, whose lines after `#` are an end time, a colour and a name."""
    rows = [line.split() for line in text.split("#\n", 1)[1].splitlines() if line.strip()]
    ends = [float(row[0]) for row in rows]
    return [Interval(a, b, row[2]) for a, b, row in zip([0.0, *ends], ends, rows, strict=False)]
