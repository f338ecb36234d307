"""One other voice in the room. Here it is the same voice, slowed down, and 15 dB under."""

import numpy as np
import pytest
import soxr

import slukh
from tests.offsets import at_each_offset, shifted
from tests.recordings import COMMANDS, RATE, STRANGER, clip, hear, hiss, join, verdicts

TALK = np.concatenate([clip(STRANGER), clip("в какой директории сохранить сообщение")])
TELEVISION = soxr.resample(TALK, RATE, RATE * 1.1) * np.float32(10 ** (-15 / 20))


def fired(samples):
    events = hear(COMMANDS, samples + np.resize(shifted(TELEVISION), len(samples)))
    return [event.text for event in events if isinstance(event, slukh.Command)]


@pytest.mark.parametrize("gap_s", [1.2, 5, 13])
@at_each_offset
def test_commands_are_heard_over_it_however_long_it_has_talked(gap_s):
    said = COMMANDS[:2]
    assert fired(join(*(part for text in said for part in (gap_s, text)), 1.2)) == said


@at_each_offset
def test_alone_it_fires_nothing():
    assert fired(join(25.0)) == []


@at_each_offset
def test_the_users_own_quieter_words_are_not_taken_for_it():
    loud, soft = clip("режим записи"), clip("до свидания") * np.float32(10 ** (-8 / 20))
    speech = shifted(np.pad(np.concatenate([loud, soft, loud]), RATE))
    phrase = "режим записи до свидания режим записи"
    assert verdicts(hear([phrase], speech + hiss(len(speech) / RATE))) == [phrase]
