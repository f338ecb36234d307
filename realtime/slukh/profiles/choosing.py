"""Makes the profile that some settings belong to."""

from typing import Any

from slukh.errors import InputError
from slukh.profiles.protocol import Profile
from slukh.settings.paper import PaperSettings
from slukh.settings.values import DefaultSettings, Settings
from slukh.voices.store import load_voice
from slukh.voices.voice import Voice


def profile_for(settings: Settings, speaker: str | None) -> Profile[Any]:
    return profile_with(settings, None if speaker is None else load_voice(speaker))


def profile_with(settings: Settings, voice: Voice | None) -> Profile[Any]:
    """Each is imported only when chosen: `paper` must load no neural model, nor `default` scipy."""
    if isinstance(settings, DefaultSettings):
        from slukh.profiles.default import DefaultProfile  # noqa: PLC0415

        return DefaultProfile(settings, voice)
    if not isinstance(settings, PaperSettings):
        raise InputError("settings must come from slukh.load_settings(name=value).")
    if voice is None:
        raise InputError(
            "the paper profile needs the speaker's own templates. "
            "Run `slukh enroll NAME`, then add --speaker NAME."
        )
    from slukh.profiles.paper.profile import PaperProfile  # noqa: PLC0415

    return PaperProfile(settings, voice)
