"""Joining: whether new speech carries on an utterance that is held, or stands alone."""

from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from slukh.decoding.decoder import Decoder
from slukh.endpoint.options import EARLY_SURE, SURE
from slukh.endpoint.protocol import Speech
from slukh.profiles.protocol import Profile
from slukh.recognition.dialog_state import DialogState
from slukh.recognition.turn_policy import is_settled
from slukh.recognition.utterance import Utterance
from slukh.voices.adaptation import AdaptedEncoder


class NewSpeech:
    """The speech before a pause, decoded at most once alone and once joined to what is held."""

    def __init__(
        self, speech: Speech[Any], state: DialogState, profile: Profile[Any], *, rescore: bool
    ) -> None:
        self.speech, self.state, self.sensitivity = speech, state, profile.sensitivity
        self._decode = partial(Utterance, state=state, profile=profile, rescore=rescore)
        self._is_hasty = not rescore
        self._whole_encoder: AdaptedEncoder | None = None
        """The encoder that can hear this speech better, if its evidence is only a draft."""
        if isinstance(profile, Decoder) and speech.evidence.is_draft:
            self._whole_encoder = profile.encoder
        self._whole: Utterance | None = None

    @cached_property
    def alone(self) -> Utterance:
        """The speech decoded as an utterance by itself."""
        first = self._decode([self.speech])
        if not self._whole_encoder:
            return first
        # A doubtful draft is replaced a little later, by evidence with more of the pause in it.
        can_wait = self._is_hasty and first.last.wants_rescoring
        is_enough = (can_wait and first.last.confidence < EARLY_SURE) or is_settled(first)
        return first if is_enough else self._decode([self._in_full])

    @cached_property
    def _in_full(self) -> Speech[Any]:
        """The speech, with the whole encoder's evidence in place of any draft."""
        if not self._whole_encoder:
            return self.speech
        evidence = self._whole_encoder.analyze_spectra(self.speech.evidence.power)
        return replace(self.speech, evidence=evidence)

    @property
    def wants_rescoring(self) -> bool:
        """Whether it was decoded in haste, without a second pass that it calls for."""
        return self._is_hasty and any(one.wants_rescoring for one in self.alone.attempts)

    def joined_to(self, held: Utterance, *, has_ended: bool) -> Utterance | None:
        """The held utterance and this speech as one; None if each is better off alone."""
        whole = self._whole = self._whole or self._decode([*held.parts, self._in_full])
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
