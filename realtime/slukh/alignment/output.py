"""Tiers of labels as text, JSON or a TextGrid."""

import json
from pathlib import Path

from slukh.alignment.labels import Tiers, write_textgrid
from slukh.text.output import printable, writing


def write_tiers(path: Path, tiers: Tiers, duration_s: float, *, as_json: bool = False) -> None:
    """Write tiers as a TextGrid or as JSON lines if the file's suffix says so, or else as text."""
    with writing(path):
        if path.suffix.lower() == ".textgrid":
            write_textgrid(path, tiers, duration_s)
        else:
            text = format_tiers(tiers, as_json=as_json or path.suffix.lower() == ".json")
            path.write_text(text, encoding="utf-8")


def format_tiers(tiers: Tiers, *, as_json: bool) -> str:
    """A line for each interval, with its tier, start, end and label: JSON, or tab-separated."""
    return _json(tiers) if as_json else _text(tiers)


def _text(tiers: Tiers) -> str:
    return "".join(
        f"{name}\t{start:.3f}\t{end:.3f}\t{printable(label)}\n"
        for name, intervals in tiers.items()
        for start, end, label in intervals
    )


def _json(tiers: Tiers) -> str:
    rows = (
        {"tier": name, "start": round(start, 3), "end": round(end, 3), "label": label}
        for name, intervals in tiers.items()
        for start, end, label in intervals
    )
    return "".join(json.dumps(row, ensure_ascii=False) + "\n" for row in rows)
