"""Plays a user's recordings through the streaming path, one at a time."""

from dataclasses import replace

import numpy as np

from slukh.evaluation.meanings import Meanings
from slukh.evaluation.scoring import Outcome, match
from slukh.evaluation.streams import lay_out
from slukh.events import Command
from slukh.graph.vocabulary import Vocabulary, grammar_of
from slukh.recognition.recognizer import Recognizer
from slukh.settings.values import Settings
from slukh.units import Samples
from slukh.vocabulary.definition import ANSWERS, ASK

# Room before and after each recording, for the noise reference and the longest pause.
GAPS_S = (1.5, 3.2)


class Evaluator:
    """Recognizes recordings of known texts, each mixed with noise at `snr_db`.

    It listens at the highest sensitivity, so that any lower one can be scored afterwards.
    """

    def __init__(
        self,
        vocabulary: Vocabulary,
        settings: Settings,
        speaker: str | None,
        noise: Samples,
        snr_db: float,
    ) -> None:
        self._grammar = grammar_of(vocabulary)
        self._meanings = Meanings(self._grammar)
        self._recognizer = Recognizer(vocabulary, settings=settings, speaker=speaker)
        self.sensitivity = self._recognizer.sensitivity
        """The one in the settings, if the profile has one."""
        if self.sensitivity is not None:
            self._recognizer.sensitivity = 1
        self._noise, self._snr_db = noise, snr_db
        self._rng = np.random.default_rng(0)

    def hear(self, samples: Samples, text: str) -> list[Outcome]:
        """The outcome of one recording, then one for each command that fired outside its speech.

        A command is heard in a mode that has it, and anything else in the first mode.
        """
        meant = frozenset(one for one in self._meanings.of(text) if one[0] not in ANSWERS)
        recognizer, modes = self._recognizer, self._grammar.definition.modes
        recognizer.asleep = False
        if modes:
            having = (mode for mode in modes if any(command in modes[mode] for command, _ in meant))
            recognizer.mode = next(having, next(iter(modes)))
        noise = np.roll(self._noise, self._rng.integers(len(self._noise)))
        stream, [span] = lay_out([samples], GAPS_S, noise, self._snr_db)
        events = recognizer.feed(stream) + recognizer.flush()
        fired = [_unasked(event) for event in events if isinstance(event, Command)]
        return match([(text, meant, span)], fired)


def _unasked(event: Command) -> Command:
    """The command that a request for a yes is about, as it has been recognized all the same.

    Any other event is returned as it is.
    """
    if event.command != ASK or not event.explanation.hypotheses:
        return event
    nearest = event.explanation.hypotheses[0]
    return replace(event, command=nearest.command, slots=nearest.slots)
