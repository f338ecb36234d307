"""Collects a speaker's takes, and turns them into a stored voice."""

from dataclasses import replace
from pathlib import Path

from slukh.acoustics.spectrum import SPECTRUM_S
from slukh.enrolment.learning import learn_voice
from slukh.enrolment.takes import Take, make_take
from slukh.runtime.messages import bad_input
from slukh.russian.phonemes import SILENCE_INDEX
from slukh.units import Samples
from slukh.voices import store

LEAST_SPEECH_S = 5
# More adds nothing that can be measured, and all of it is held in memory.
MOST_SPEECH_S = 900


class Enrolment:
    """The takes of one speaker's enrolment. The stored voice does not change until `finish`."""

    def __init__(self, name: str, *, neural: bool) -> None:
        self._name = name
        self._draft = store.path_of(name, store.DRAFT)
        self._encoder = None
        if neural:
            from slukh.acoustics.encoder import stock_encoder  # noqa: PLC0415 - not for `paper`

            self._encoder = stock_encoder()
        self._digest = self._encoder.digest if self._encoder else None
        self.takes: list[Take] = []
        self._in_draft = False

    @property
    def speech_s(self) -> float:
        """How much speech the takes hold, not counting their silence."""
        return sum(int((take.labels != SILENCE_INDEX).sum()) for take in self.takes) * SPECTRUM_S

    def add(self, text: str, samples: Samples) -> None:
        """Add a recording as a take. Raises `InputError` if it is not of the text."""
        self.takes.append(make_take(text, samples, self._encoder))

    def resume(self) -> None:
        """Take up the draft, if there is one that was made in the same way, by any release."""
        if self._draft.exists():
            with store.read_arrays(self._draft) as arrays:
                if (str(arrays["encoder"]) == "None") == (self._encoder is None):
                    self.takes = [Take.from_arrays(arrays, str(n)) for n in range(arrays["takes"])]
                    self._in_draft = True

    def save_draft(self) -> None:
        """Store the takes so far, so that `resume` can go on from them."""
        arrays = {"encoder": str(self._digest), "takes": len(self.takes)}
        for number, take in enumerate(self.takes):
            arrays |= take.to_arrays(str(number))
        store.write_arrays(self._draft, arrays)
        self._in_draft = True

    def finish(self, *, keep_spectra: bool = True) -> Path:
        """Learn the voice, store it, delete these takes' draft, and return the voice's path.

        Without `keep_spectra`, the mel spectra that a later encoder could learn from are left out.
        """
        if self.speech_s < LEAST_SPEECH_S:
            raise bad_input(
                "only {speech_s:.0f} s of speech could be used, and {least_speech_s} s is the "
                "least. Add recordings; a minute or more is best.",
                speech_s=self.speech_s,
                least_speech_s=LEAST_SPEECH_S,
            )
        voice = learn_voice(self.takes, self._encoder)
        path = store.save_voice(self._name, voice if keep_spectra else replace(voice, lessons=()))
        if self._in_draft:
            self._draft.unlink(missing_ok=True)
        return path
