"""Makes the profile that some settings belong to."""

from collections.abc import Callable
from functools import partial
from typing import Any, cast

from slukh.endpoint.protocol import Endpointer
from slukh.profiles.protocol import Profile
from slukh.runtime.messages import bad_input
from slukh.settings.paper import PaperSettings
from slukh.settings.values import DefaultSettings, Settings
from slukh.voices.store import load_voice


def check_profile(settings: Settings, speaker: str | None) -> None:
    """Raise `InputError` unless some settings and a speaker make a profile. No model is loaded."""
    if not isinstance(settings, DefaultSettings | PaperSettings):
        raise bad_input("settings must come from slukh.load_settings(name=value).")
    if speaker is not None:
        load_voice(speaker)
    elif isinstance(settings, PaperSettings):
        raise bad_input(
            "the paper profile needs the speaker's own templates. "
            "Run `slukh enroll NAME`, then add --speaker NAME."
        )


def profile_for(settings: Settings, speaker: str | None) -> Profile[Any]:
    """The profile of some settings. Only that one is imported: `paper` needs no neural model."""
    if isinstance(settings, DefaultSettings):
        from slukh.profiles.default import DefaultProfile  # noqa: PLC0415

        return DefaultProfile(settings, speaker)
    check_profile(settings, speaker)
    from slukh.profiles.paper.profile import PaperProfile  # noqa: PLC0415

    return PaperProfile(cast("PaperSettings", settings), load_voice(cast("str", speaker)))


def endpointers_for(settings: Settings) -> Callable[[], Endpointer[Any]]:
    """A factory of a profile's endpointers. It needs no enrolled voice, so enrolment uses it."""
    if isinstance(settings, PaperSettings):
        from slukh.profiles.paper.endpointer import PaperEndpointer  # noqa: PLC0415

        return partial(PaperEndpointer, settings)
    return profile_for(settings, None).endpointer
