"""Makes the profile that some settings belong to."""

from collections.abc import Callable
from functools import partial
from typing import Any

from slukh.endpoint.protocol import Endpointer
from slukh.profiles.protocol import Profile
from slukh.runtime.messages import bad_input
from slukh.settings.paper import PaperSettings
from slukh.settings.values import DefaultSettings, Settings
from slukh.voices.store import load_voice


def profile_for(settings: Settings, speaker: str | None) -> Profile[Any]:
    """The profile of some settings. Only that one is imported: `paper` needs no neural model."""
    if isinstance(settings, DefaultSettings):
        from slukh.profiles.default import DefaultProfile  # noqa: PLC0415

        return DefaultProfile(settings, speaker)
    if not isinstance(settings, PaperSettings):
        raise bad_input("settings must come from slukh.load_settings(name=value).")
    if speaker is None:
        raise bad_input(
            "the paper profile needs the speaker's own templates. "
            "Run `slukh enroll NAME`, then add --speaker NAME."
        )
    from slukh.profiles.paper.profile import PaperProfile  # noqa: PLC0415

    return PaperProfile(settings, load_voice(speaker))


def endpointers_for(settings: Settings) -> Callable[[], Endpointer[Any]]:
    """A factory of a profile's endpointers. It needs no enrolled voice, so enrolment uses it."""
    if isinstance(settings, PaperSettings):
        from slukh.profiles.paper.endpointer import PaperEndpointer  # noqa: PLC0415

        return partial(PaperEndpointer, settings)
    return profile_for(settings, None).endpointer
