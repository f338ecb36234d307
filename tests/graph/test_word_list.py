import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from slukh.graph.lexicon import STATES_PER_SOUND
from slukh.graph.word_list import WordList, pack, stock_words
from slukh.russian.phonemes import INDEX
from slukh.russian.pronunciation import ANY_WORD, pronounce

# No two of these letters sound the same, in any place.
WORDS = st.text("мнлру", min_size=1, max_size=7).filter(
    lambda word: "у" in word and all(a != b for a, b in zip(word, word[1:], strict=False))  # noqa: RUF007
)


def edits(first, second):
    """The slow, plain twin of the kernel."""
    row = list(range(len(second) + 1))
    for count, letter in enumerate(first, 1):
        above, row = row, [count]
        for place, other in enumerate(second):
            row.append(min(above[place] + (letter != other), above[place + 1] + 1, row[-1] + 1))
    return row[-1]


@given(WORDS, st.sets(WORDS, min_size=1, max_size=30))
def test_neighbours_are_the_words_within_a_few_edits_the_nearest_first(word, others):
    words = WordList(pack({text: (3.0, pronounce(text)) for text in others}))
    found = words.neighbours(word).texts
    most = min(3, len(word) // 2 + 1)
    assert set(found) == {text for text in others if 0 < edits(word, text) <= most}
    counted = words.neighbours(word).edits.tolist()
    assert counted == [edits(word, text) for text in found] == sorted(counted)


@pytest.mark.parametrize(
    ("word", "competitor", "homophone", "form"),
    [
        ("кот", "кит", "код", "кота"),
        ("луг", "круг", "лук", "луга"),
        ("плод", "плох", "плот", "плоды"),
    ],
)
def test_a_homophone_is_no_competitor_and_another_ending_is_marked(
    word, competitor, homophone, form
):
    near = stock_words().neighbours(word)
    marks = dict(zip(near.texts, near.are_forms.tolist(), strict=True))
    assert [marks.get(text) for text in (competitor, homophone, form)] == [False, None, True]


@pytest.mark.parametrize("word", ["выключен", "сохранить", "шесть", "сердце", "его"])
def test_the_shipped_sounds_follow_todays_rules_of_pronunciation(word):
    """After a change of the rules, `python -m training` makes the list anew."""
    near = stock_words().neighbours(word)
    assert len(near.texts) > 20
    for number, text in enumerate(near.texts):
        allowed = [[{INDEX[p] for p in s} for s in way] for way in pronounce(text, before=ANY_WORD)]
        for way in near.level.ways(number):
            units = way[::STATES_PER_SOUND]
            assert [set(np.flatnonzero(near.level.members[:, u])) for u in units] in allowed


def test_the_longest_word_has_none():
    assert stock_words().neighbours("ма" * 30).texts == []
