"""Online speaker adaptation: what the commands of a stream show of the voice and its level."""

from collections import deque
from dataclasses import replace

from slukh.acoustics.encoder import Encoder
from slukh.acoustics.evidence import Evidence
from slukh.acoustics.head_adaptation import AlignedPhrase, HeadAdaptation
from slukh.acoustics.spectrum import power_spectra
from slukh.units import Floats, Samples
from slukh.voices.voice import Correction

# In noise or echo the encoder's errors are not the speaker's, and learning them does harm.
CLEAR_DB = 30.0
# The usual level is the second lowest of the last few, so two commands from further away set it.
FEWEST_LEVELS, MOST_LEVELS = 3, 5
# The penalty begins this far under the usual level, and is greatest this far.
FAINT_DB = (3.0, 7.0)
# In log odds. A clear command still fires from across the room.
MOST_PENALTY = 2.0


class AdaptedEncoder:
    """The encoder with an enrolled speaker's correction, and with what one stream has taught it.

    One thread at a time may use it. Nothing that it learns is stored.
    """

    def __init__(self, encoder: Encoder, correction: Correction | None = None) -> None:
        self._encoder, self._weights = encoder, correction.weights if correction else None
        self._head = HeadAdaptation()
        self._levels_db: deque[float] = deque(maxlen=MOST_LEVELS)

    def analyze(self, samples: Samples) -> Evidence:
        """The speaker-adapted evidence for at least one frame and at most 30 s of audio."""
        return self.analyze_spectra(power_spectra(samples))

    def analyze_spectra(self, power: Floats) -> Evidence:
        """The speaker-adapted evidence for power spectra of shape (2 * frames, bins)."""
        return self._encoder.analyze_spectra(power, self._weights, self._head)

    def draft(self, pruned: Encoder, samples: Samples) -> Evidence:
        """A pruned encoder's rougher evidence for short audio, without any correction."""
        evidence = pruned.analyze_spectra(power_spectra(samples), adaptation=self._head)
        return replace(evidence, is_draft=True)

    def note_level(self, evidence: Evidence) -> None:
        """Note how loud an accepted phrase was."""
        self._levels_db.append(evidence.level_db())

    def learn(self, phrase: AlignedPhrase) -> None:
        """Adapt the head to a phrase that was surely said, if there is little noise or echo."""
        if phrase.evidence.decay_db() >= CLEAR_DB:
            self._head.learn(phrase)

    def forget(self) -> None:
        """Drop what the stream has taught. The enrolled speaker's correction stays."""
        self._head.forget()
        self._levels_db.clear()

    def level_penalty(self, evidence: Evidence) -> float:
        """The log odds to take off speech that is fainter than the user's, as a television is."""
        if len(self._levels_db) < FEWEST_LEVELS:
            return 0.0
        under, (near, far) = sorted(self._levels_db)[1] - evidence.level_db(), FAINT_DB
        return MOST_PENALTY * min(max((under - near) / (far - near), 0), 1)
