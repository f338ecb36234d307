"""The checks of `slukh doctor`. The audio that they take is measured and dropped."""

import threading
from collections.abc import Callable, Iterator
from contextlib import closing
from typing import Literal, NamedTuple

import numpy as np

from slukh import SlukhError
from slukh.acoustics.encoder import draft_encoder, stock_encoder
from slukh.acoustics.large import NO_DECODER, is_any_installed, open_large
from slukh.audio.capture import Capture, Gap
from slukh.audio.microphone import Microphone, portaudio_version
from slukh.audio.privacy import privacy_advice
from slukh.desktop.choosing import open_desktop
from slukh.desktop.screen.screen import Screen
from slukh.runtime.messages import tr
from slukh.units import CLIPPING, Samples

LISTEN_S = 4
WINDOW_S = 0.05
CLIPPED_SHARE = 0.001
# Accuracy falls when the voice stands less than this over the room; see docs/results.md.
CLEAR_DB = 15
# With less than this between the loud and the quiet windows, nobody spoke.
SPEECH_DB = 6
QUIETEST_VOICE_DB = -50
LOUDEST_ROOM_DB = -40


class Finding(NamedTuple):
    """The result of one check: its grade, what was checked, and a sentence for the user."""

    grade: Literal["ok", "warning", "failure"]
    subject: str
    text: str


def examine(device: str | None, prompt: Callable[[str], object]) -> Iterator[Finding]:
    """The findings on the model, the microphone and the desktop; `prompt` asks for speech."""
    yield _model()
    yield from _sound(device, prompt)
    yield from _desktop()


def judge_audio(samples: Samples, rate: int) -> Iterator[Finding]:
    """The findings on a recording's level, clipping and noise, the level's first."""
    size = round(WINDOW_S * rate)
    if len(samples) < rate or not samples.any():
        what = tr("only silence") if len(samples) >= rate else tr("no audio")
        remedy = privacy_advice() or tr(
            "Unmute it, allow this program to use it, or choose another with --device."
        )
        yield Finding(
            "failure",
            tr("level"),
            tr("the microphone gives {what}. {remedy}", what=what, remedy=remedy),
        )
        return
    windows = samples[: len(samples) // size * size].reshape(-1, size).std(axis=1)
    room, voice = 20 * np.log10(np.percentile(windows, (15, 95)) + 1e-6)
    spoke = voice - room >= SPEECH_DB
    if not spoke:
        yield Finding(
            "warning", tr("level"), tr("no speech was heard. Speak up or come nearer, and retry.")
        )
    elif voice < QUIETEST_VOICE_DB:
        yield Finding(
            "warning",
            tr("level"),
            tr("the voice is faint, {voice:.0f} dB. Raise the gain.", voice=voice),
        )
    else:
        yield Finding("ok", tr("level"), tr("the voice is at {voice:.0f} dB.", voice=voice))
    clipped = float(np.mean(np.abs(samples) >= CLIPPING))
    if clipped > CLIPPED_SHARE:
        remedy = tr("Lower the gain, or turn the microphone's boost off.")
        yield Finding(
            "warning",
            tr("clipping"),
            tr("{clipped:.1%} of the samples. {remedy}", clipped=clipped, remedy=remedy),
        )
    else:
        yield Finding("ok", tr("clipping"), tr("none."))
    noise = tr("the room is at {room:.0f} dB", room=room) + (
        tr(", {voice:.0f} under the voice.", voice=voice - room) if spoke else "."
    )
    if voice - room < CLEAR_DB if spoke else room > LOUDEST_ROOM_DB:
        remedy = tr(
            "Bring the microphone nearer to your mouth and away from fans, or use a headset."
        )
        yield Finding("warning", tr("noise"), f"{noise} {remedy}")
    else:
        yield Finding("ok", tr("noise"), noise)


def _model() -> Finding:
    try:
        stock_encoder()
        draft_encoder()
    except SlukhError as error:
        return Finding("failure", tr("model"), str(error))
    if not is_any_installed():
        return Finding(
            "ok",
            tr("model"),
            tr("it loads. `slukh model install large` adds a keener one, and free text."),
        )
    try:
        large = open_large()
    except SlukhError as error:
        return Finding("warning", tr("model"), str(error))
    loads = tr("the small and the large one load.")
    return Finding("ok", tr("model"), loads if large.attention else f"{loads} {tr(NO_DECODER)}")


def _sound(device: str | None, prompt: Callable[[str], object]) -> Iterator[Finding]:
    subject = "PortAudio"
    try:
        yield Finding("ok", subject, portaudio_version())
        subject = tr("microphone")
        microphone = Microphone(device)
        yield Finding(
            "ok", subject, tr("{name}, {rate} Hz.", name=microphone.name, rate=microphone.rate)
        )
        prompt(tr("Say a few words in the next {listen_s} seconds.", listen_s=LISTEN_S))
        yield from judge_audio(_record(microphone), microphone.rate)
    except SlukhError as error:
        yield Finding("failure", subject, str(error))


def _record(microphone: Microphone) -> Samples:
    capture = Capture(microphone)
    timer = threading.Timer(LISTEN_S, capture.close)
    timer.start()
    try:
        blocks = [block for block in capture.blocks() if not isinstance(block, Gap)]
    finally:
        timer.cancel()
        capture.close()
    return np.concatenate([np.zeros(0, np.float32), *blocks])


def _desktop() -> Iterator[Finding]:
    """The findings on the desktop. Only `--act` needs it, so trouble here is no failure."""
    try:
        desktop = open_desktop()
    except SlukhError as error:
        yield Finding("warning", tr("desktop"), str(error))
        return
    with closing(desktop), closing(Screen()) as screen:
        lacks = [*desktop.lacks(), *screen.lacks()]
    yield from (Finding("warning", tr("desktop"), f"{desktop.name}. {lack.text}") for lack in lacks)
    if not any(lack.kinds for lack in lacks):
        yield Finding(
            "ok",
            tr("desktop"),
            tr("{name}; keys, text, the mouse, windows and labels can be used.", name=desktop.name),
        )
