"""The console's pictures, as lines of characters. None needs colour to be read."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
from textual.content import Content

import slukh
from slukh.apps.console.session import Heard
from slukh.runtime.messages import noted, tr
from slukh.text.output import printable
from slukh.wording import (
    describe_actions,
    describe_meaning,
    describe_reason,
    describe_rival,
    describe_stage,
)

LABEL_CELLS = 9
LEVEL_RANGE_DB = (-75, -10)
# The EFP is drawn against the room's: the lowest row ends at the threshold, and the rest span this.
EFP_RANGE_DB = 50

GOOD, BAD, WARM, COOL, FAINT = (
    "$text-success",
    "$text-error",
    "$text-warning",
    "$text-primary",
    "$foreground 60%",
)
_BARS = " ▁▂▃▄▅▆▇█"
_STATES = {noted("silence"): ("·", FAINT), noted("sound"): ("━", GOOD), noted("pause"): ("░", WARM)}
_CLASS_STYLES = {"v": GOOD, "р": BAD, "ш": WARM, "п": COOL, "x": "$text-accent"}
_PAUSE_CELLS = 12

Cell = tuple[str, str]


def header(state: str, names: list[str | None], facts: list[str | None], width: int) -> str:
    """The top line: the state, the names and the facts, shortened towards `width` characters.

    The users' names give way, so that the state and the facts are always whole.
    """
    shown = [printable(name) for name in names if name]

    def line() -> str:
        return "Slukh  " + " · ".join([state, *shown, *filter(None, facts)])

    while len(line()) > width and len(longest := max(shown, key=len)) > 1:
        shown[shown.index(longest)] = longest[:-2] + "…"
    return line()


def trace(columns: Sequence[slukh.Status], width: int, height: int) -> Content:
    """A chart of the latest statuses, one a column: level, energy-frequency product and state."""
    shown = columns[-max(width - LABEL_CELLS, 1) :]
    blank = [(" ", "")] * (width - LABEL_CELLS - len(shown))
    level_rows = max((height - 1) // 3, 1)
    efp_rows = max(height - 1 - level_rows, 2)
    levels = [_bar(_share(c.level, *LEVEL_RANGE_DB), level_rows, COOL) for c in shown]
    products = [_efp_bar(column, efp_rows) for column in shown]
    rows = [
        *((tr("level"), [bar[row] for bar in levels]) for row in range(level_rows)),
        *(("EFP", [bar[row] for bar in products]) for row in range(efp_rows)),
        (tr("state"), [_STATES[column.state] for column in shown]),
    ]
    labels = [
        label if n == 0 or label != rows[n - 1][0] else "" for n, (label, _) in enumerate(rows)
    ]
    return _lines([_row(label, blank + row[1]) for label, row in zip(labels, rows, strict=True)])


def endpointer_state(status: slukh.Status) -> Content:
    """One line with the EFP, its threshold and floor, the state, and the pause that is left."""
    levels = tr(
        "EFP {efp:3.0f} dB  _ threshold {threshold:.0f}  ▄ floor {floor:.0f}",
        efp=status.efp,
        threshold=status.threshold,
        floor=status.floor,
    )
    left = round(status.pause_left * _PAUSE_CELLS) if status.state == "pause" else 0
    pause = "▰" * left + "▱" * (_PAUSE_CELLS - left)
    return Content(f"{levels}  {tr(status.state):7} {pause}")


def utterance(heard: Heard, width: int, height: int, *, acts: bool) -> Content:
    """The panel for one utterance: waveform, classes, phonemes, result, pruning and votes."""
    event, why, cells = heard.event, heard.event.explanation, max(width - LABEL_CELLS, 1)
    facts = [_row(tr("verdict"), [_verdict(event, acts)])]
    if why.kept:
        funnel = " → ".join(map(str, why.kept.values()))
        stages = tr("  after {kept}", kept=", ".join(map(describe_stage, list(why.kept)[1:])))
        others = tr("  runner-up «{runner_up}»", runner_up=why.runner_up) if why.runner_up else ""
        others = f"  {describe_rival(event)}".rstrip() + others
        lit = round(event.confidence * 10)
        facts += [
            _row(
                tr("sure"),
                [(f"{'▰' * lit}{'▱' * (10 - lit)} {event.confidence:.2f}", ""), (others, FAINT)],
            ),
            _row(tr("pruning"), [(funnel, "bold"), (stages, FAINT)]),
            *_votes(why.votes, cells, spacious=height > 12),
        ]
    if why.transcript is not None:
        said = f"«{why.transcript}»" if why.transcript else tr("none")
        facts.insert(1, _row(tr("2nd pass"), [(said, "")]))
    wave_rows = max(height - len(facts) - 2, 1)
    peaks = np.array([np.abs(p).max(initial=0) for p in np.array_split(heard.samples, cells)])
    bars = [_bar(peak, wave_rows, COOL) for peak in peaks / (peaks.max() + 1e-9)]
    wave = [_row("" if n else tr("sound"), [bar[n] for bar in bars]) for n in range(wave_rows)]
    classes, phonemes = _strips(heard, cells)
    return _lines([*wave, _row(tr("classes"), classes), _row(tr("phonemes"), phonemes), *facts])


def history_line(event: slukh.Event) -> Content:
    """An event's line in the history: its start in seconds, and its text or its reason."""
    if isinstance(event, slukh.Command):
        text, style = f"✓ {event.text}", GOOD
    else:
        text, style = f"✗ {describe_reason(event.reason)}", BAD
    return Content.assemble((f"{event.start:6.1f} ", FAINT), (printable(text), style))


def _verdict(event: slukh.Event, acts: bool) -> Cell:
    if isinstance(event, slukh.Rejection):
        nearest = tr("; the nearest is «{nearest}»", nearest=event.nearest) if event.nearest else ""
        return tr(
            "✗ rejected: {reason}{nearest}", reason=describe_reason(event.reason), nearest=nearest
        ), f"bold {BAD}"
    mood = "" if acts else tr("would: ")
    doing = f"  [{mood}{describe_actions(event)}]" if event.actions else ""
    return f"✓ {describe_meaning(event)}{doing}", f"bold {GOOD}"


def _votes(votes: dict[str, str], cells: int, *, spacious: bool) -> list[Content]:
    if spacious:
        return [
            _row("" if number else tr("votes"), [(f"{system:18}", FAINT), (f"«{text}»", "")])
            for number, (system, text) in enumerate(votes.items())
        ]
    room = max(cells // 3 - 4, 2)
    short = (text if len(text) <= room else text[: room - 1] + "…" for text in votes.values())
    return [_row(tr("votes"), [("  ".join(f"«{text}»" for text in short), "")])]


def _strips(heard: Heard, cells: int) -> tuple[list[Cell], list[Cell]]:
    """An utterance's row of sound classes and row of phonemes, aligned with its waveform."""
    why, per_second = heard.event.explanation, cells * heard.rate / max(len(heard.samples), 1)
    if not why.sounds:
        return [(why.classes, "")], [(why.phonemes, "")]
    classes, phonemes, free = [(" ", "")] * cells, [(" ", "")] * cells, 0
    for sound in why.sounds:
        first, last = (round((t - heard.start) * per_second) for t in (sound.start, sound.end))
        style = _CLASS_STYLES[sound.symbol]
        for cell in range(max(first, 0), min(max(last, first + 1), cells)):
            classes[cell] = sound.symbol, style
        place = max((first + last - len(sound.phoneme)) // 2, free)
        if place <= last and place + len(sound.phoneme) <= cells:
            free = place + len(sound.phoneme)
            phonemes[place:free] = [(letter, f"bold {style}") for letter in sound.phoneme]
    return classes, phonemes


def _efp_bar(status: slukh.Status, rows: int) -> list[Cell]:
    """One status's column in the chart of the energy-frequency product, from the top down.

    The floor is halfway up the lowest row. The threshold shows where the bar leaves room.
    """
    over = _share(status.efp, status.threshold, status.threshold + EFP_RANGE_DB)
    under = _share(status.efp, 2 * status.floor - status.threshold - 1e-6, status.threshold)
    bar = _bar(over, max(rows - 1, 1), GOOD)
    if bar[-1][0] == " ":
        bar[-1] = "_", WARM
    return [*bar, *_bar(under, 1, GOOD if over else FAINT)]


def _bar(share: float, rows: int, style: str) -> list[Cell]:
    """The cells of a vertical bar that is filled to `share` of its height, from the top down."""
    eighths = round(share * rows * 8)
    return [(_BARS[min(max(eighths - 8 * row, 0), 8)], style) for row in reversed(range(rows))]


def _share(value: float, low: float, high: float) -> float:
    return min(max((value - low) / (high - low), 0), 1)


def _row(label: str, cells: Sequence[Cell]) -> Content:
    runs = groupby(cells, lambda cell: cell[1])
    texts = ((printable("".join(text for text, _ in run)), style) for style, run in runs)
    return Content.assemble((label.ljust(LABEL_CELLS), FAINT), *texts)


def _lines(rows: list[Content]) -> Content:
    return Content("\n").join(rows)
