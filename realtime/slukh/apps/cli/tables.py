"""Tiers of labels as text, JSON or a TextGrid."""

import json
from pathlib import Path

from slukh.alignment.labels import Tiers, write_textgrid
from slukh.apps.cli.status import writing
from slukh.apps.wording import printable


def emit(tiers: Tiers, duration_s: float, output: Path | None, *, as_json: bool) -> None:
    """Print, or write the kind of file that the name of `output` asks for."""
    if output is None:
        print(_json(tiers) if as_json else _text(tiers), end="")
        return
    with writing(output):
        if output.suffix.lower() == ".textgrid":
            write_textgrid(output, tiers, duration_s)
        else:
            wants_json = as_json or output.suffix.lower() == ".json"
            output.write_text(_json(tiers) if wants_json else _text(tiers), encoding="utf-8")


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
