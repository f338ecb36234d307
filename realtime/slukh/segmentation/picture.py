"""A recording and its marks, drawn after the papers' figures."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from slukh.alignment.labels import Interval
from slukh.profiles.paper import guo
from slukh.segmentation.marks import Marks
from slukh.units import RATE, Samples

_INCHES_PER_SECOND = 5
_WIDTH_INCHES = (9, 60)
_COLOURS = {
    **dict.fromkeys(("v", "W", "voiced"), "#f6c177"),
    **dict.fromkeys(("ш", "F", "unvoiced"), "#9ccfd8"),
    **dict.fromkeys(("п", "P"), "#dddddd"),
    "C": "#ebbcba",
    "р": "#c4a7e7",
}
_OTHER_COLOUR = "#cfe3c1"


def draw(path: Path, samples: Samples, marks: Marks) -> None:
    """Save a picture of the waveform, Guo's EFP with its thresholds, and a strip for each tier."""
    duration_s = len(samples) / RATE
    width = float(np.clip(duration_s * _INCHES_PER_SECOND, *_WIDTH_INCHES))
    figure = Figure(figsize=(width, 6), layout="constrained")
    heights = [6, 6] + [1] * len(marks.tiers)
    wave, product, *strips = figure.subplots(len(heights), sharex=True, height_ratios=heights)

    wave.plot(np.arange(len(samples)) / RATE, samples, linewidth=0.4, color="#333333")
    wave.set(ylabel="signal", xlim=(0, duration_s))
    for interval in marks.tiers["classes"]:
        wave.axvspan(interval.start, interval.end, color=_COLOURS[interval.label], alpha=0.35, lw=0)
    _draw_product(product, samples, marks)
    for strip, (name, intervals) in zip(strips, marks.tiers.items(), strict=True):
        _draw_tier(strip, name, intervals)
    strips[-1].set_xlabel("seconds")
    figure.savefig(path, dpi=110)


def _draw_product(axes: Axes, samples: Samples, marks: Marks) -> None:
    products = np.array([frame.product for frame in guo.measure(samples - samples.mean())]) + 1e-3
    axes.semilogy(np.arange(len(products)) * guo.FRAME_S, products, linewidth=0.7, color="#286983")
    axes.set_ylabel("EFP")
    lines = {}
    for utterance in marks.utterances:
        if cut := utterance.evidence:
            span = utterance.start_s, utterance.start_s + len(cut.samples) / RATE
            start, end = cut.thresholds.start_product, cut.thresholds.end_product
            lines["start threshold"] = axes.hlines(start, *span, color="#b4637a")
            lines["end threshold"] = axes.hlines(end, *span, color="#333333", linestyle=":")
    if lines:
        axes.legend(lines.values(), lines.keys(), loc="upper right")


def _draw_tier(axes: Axes, name: str, intervals: list[Interval]) -> None:
    axes.set_yticks([])
    axes.set_ylabel(name, rotation=0, ha="right", va="center")
    for start, end, label in intervals:
        axes.axvspan(start, end, facecolor=_COLOURS.get(label, _OTHER_COLOUR), edgecolor="white")
        if len(label) == 1 or end - start > 0.016 * len(label):
            axes.text((start + end) / 2, 0.5, label, ha="center", va="center", fontsize=8)
