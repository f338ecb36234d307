import numpy as np
import pytest

from slukh.decoding.ending import ends_squeezed
from slukh.decoding.search.nbest import Candidate
from tests.recordings import hear, spoken


@pytest.mark.parametrize(("end", "is_squeezed"), [(36, True), (45, False)])
def test_only_the_last_words_pace_counts(end, is_squeezed):
    spans = np.array([(0, 2), (2, 4), (30, 32), (32, 34), (34, end)], np.int32)
    units = np.ones(len(spans), np.int32)
    assert ends_squeezed(Candidate((), 0.0, units, spans, units, (2, 3))) == is_squeezed


def test_a_phrase_that_ends_squeezed_is_not_answered_in_a_hurry(monkeypatch):
    [usual] = hear(["режим записи", "пауза"], spoken("режим записи"))
    monkeypatch.setattr("slukh.profiles.default.ends_squeezed", lambda _winner: True)
    [squeezed] = hear(["режим записи", "пауза"], spoken("режим записи"))
    assert squeezed.text == usual.text
    assert squeezed.decided - usual.decided > 0.05
