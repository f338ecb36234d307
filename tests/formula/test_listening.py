"""The language model, and what dictation makes of other talk."""

import pytest

from slukh.formula.editing.editor import Editor
from slukh.formula.language.tokens import Word
from slukh.formula.listening.bigram import EDGE, UNFORESEEN, count_bigram
from slukh.formula.listening.network import Hearing
from slukh.russian.haste import in_haste
from tests.formula.formulas import language
from tests.offsets import at_each_offset
from tests.recordings import hear, spoken


@pytest.fixture(scope="module")
def bigram():
    return count_bigram()


def test_each_class_has_a_distribution_of_successors(bigram):
    assert sum(bigram.alone.values()) == pytest.approx(1)
    for successors in bigram.after.values():
        assert sum(successors.values()) == pytest.approx(1 - UNFORESEEN)


def test_the_bigram_follows_how_formulas_are_said(bigram):
    assert max(bigram.after[EDGE], key=bigram.after[EDGE].get) in {"letter", "ones"}
    assert EDGE not in bigram.after["relation"]
    assert bigram.after["tens"]["ones"] > 20 * bigram.after["tens"].get("lone", 0)
    assert bigram.after["letter"]["exponent"] > 10 * bigram.after["letter"]["raised"]


@at_each_offset
def test_a_lone_word_must_be_surer_between_formulas_and_after_other_talk():
    hearing, empty = Hearing(language()), Editor(language())
    begun = empty.after([Word("икс"), Word("плюс")])
    between, inside, after_talk = (
        hear(hearing.vocabulary(*state), spoken("сорок"))[0].confidence
        for state in ((empty, 0), (begun, 0), (begun, 3))
    )
    assert 0.55 < between < inside > after_talk


@pytest.mark.parametrize(
    ("word", "quick"),
    [
        ("де+сять", "де+сть"),
        ("се+мьдесят", "се+мсят"),
        ("четы+рнадцать", "чты+рнацть"),
        ("два", None),
    ],
)
def test_numerals_shrink_in_haste(word, quick):
    assert in_haste(word) == quick
