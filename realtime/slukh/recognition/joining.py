"""Joining: whether new speech carries on an utterance that is held, or stands alone."""

from functools import cached_property, partial
from typing import Any

from slukh.endpoint.options import SURE
from slukh.endpoint.protocol import Speech
from slukh.profiles.protocol import Profile
from slukh.recognition.dialog_state import DialogState
from slukh.recognition.utterance import Utterance


class NewSpeech:
    """The speech before a pause, decoded at most once alone and once joined to what is held."""

    def __init__(
        self, speech: Speech[Any], state: DialogState, profile: Profile[Any], *, rescore: bool
    ) -> None:
        self.speech, self.state, self.sensitivity = speech, state, profile.sensitivity
        self._decode = partial(Utterance, state=state, profile=profile, rescore=rescore)
        self._is_hasty = not rescore
        self._whole: Utterance | None = None

    @cached_property
    def alone(self) -> Utterance:
        """The speech decoded as an utterance by itself."""
        return self._decode([self.speech])

    @property
    def wants_rescoring(self) -> bool:
        """Whether it was decoded in haste, without a second pass that it calls for."""
        return self._is_hasty and any(one.wants_rescoring for one in self.alone.attempts)

    def joined_to(self, held: Utterance, *, has_ended: bool) -> Utterance | None:
        """The held utterance and this speech as one; None if each is better off alone."""
        whole = self._whole = self._whole or self._decode([*held.parts, self.speech])
        if whole.last.is_bare_text and (held.last.is_accepted or not self.alone.last.is_bare_text):
            return None
        if whole.last.is_accepted:
            return None if self._is_surer_apart(held, whole) else whole
        if has_ended and whole.may_go_on:
            is_command = self.alone.last.is_accepted
            is_at_stake = held.last.is_accepted or is_command
            if not is_at_stake or whole.carries_on(held, by_a_command=is_command):
                return whole
        return whole if held.number_goes_on_in(self.speech) else None

    def _is_surer_apart(self, held: Utterance, whole: Utterance) -> bool:
        """Whether this speech is a surer command alone than as the rest of the held one.

        «сорок … пауза» must not pass for 41. Nor is a command taken into the free text before it.
        """
        if held.last.ends_in_text:
            return self.alone.last.is_accepted and not self.alone.last.is_bare_text
        together = whole.last.confidence
        if not held.last.is_accepted or together >= SURE or held.number_goes_on_in(self.speech):
            return False
        return self.alone.last.is_accepted and self.alone.last.confidence > together
