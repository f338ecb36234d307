"""Chooses the method that a profile's settings call for."""

from typing import Any

from slukh.errors import InputError
from slukh.method import Method
from slukh.settings.paper import PaperSettings
from slukh.settings.values import DefaultSettings, Settings
from slukh.speaker.store import load_voice
from slukh.speaker.voice import Voice


def method_for(settings: Settings, speaker: str | None) -> Method[Any]:
    return method_with(settings, None if speaker is None else load_voice(speaker))


def method_with(settings: Settings, voice: Voice | None) -> Method[Any]:
    """Each is imported only when chosen: `paper` must load no neural model, nor `default` scipy."""
    if isinstance(settings, DefaultSettings):
        from slukh.decoding.method import DefaultMethod  # noqa: PLC0415

        return DefaultMethod(settings, voice)
    if not isinstance(settings, PaperSettings):
        raise InputError("settings must come from slukh.load_settings(name=value).")
    if voice is None:
        raise InputError(
            "the paper profile needs the speaker's own templates. "
            "Run `slukh enroll NAME`, then add --speaker NAME."
        )
    from slukh.papers.method import PaperMethod  # noqa: PLC0415

    return PaperMethod(settings, voice)
