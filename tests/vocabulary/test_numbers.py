from collections import defaultdict
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slukh.graph.arcs import END, START
from slukh.graph.grammar import Grammar
from slukh.russian.numerals import spell
from slukh.text.places import Place
from slukh.vocabulary.definition import CommandDefinition, Definition, SlotDefinition, Template
from slukh.vocabulary.expressions import Slot
from slukh.vocabulary.numbers import numbers


@cache
def grammar_for(low, high):
    place = Place("test")
    command = CommandDefinition(place, (Template(place, Slot("n", "n")),))
    return Grammar(
        Definition({"it": command}, {"n": SlotDefinition(place, numbers(range(low, high + 1)))}),
        place,
    )


def values(phrase, low=0, high=999_999):
    """Every value that the words can be taken for."""
    grammar = grammar_for(low, high)
    graph, leaving, reached = grammar.graph, defaultdict(list), [(START, ())]
    for arc in graph.arcs:
        leaving[arc.source, arc.text].append(arc)
    for word in phrase.replace("+", "").split():
        reached = [
            (arc.target, (*path, arc))
            for node, path in reached
            for near in graph.epsilon_closure[node]
            for arc in leaving[near, word]
        ]
    return {
        grammar.meaning(path).slots[0][1]
        for node, path in reached
        if END in graph.epsilon_closure[node]
    }


@pytest.mark.parametrize(
    ("phrase", "value"),
    [
        *((word, 0) for word in ("ноль", "нуль", "нуля")),
        *((word, 1) for word in ("один", "одна", "одно", "одну", "одного", "одной")),
        *((word, 2) for word in ("два", "две", "двух", "двум", "двумя")),
        ("пяти", 5),
        ("двенадцати", 12),
        ("сорока двух", 42),
        ("пятьюдесятью тремя", 53),
        ("сто одиннадцать", 111),
        ("двухсот пяти", 205),
        ("тысяча", 1000),
        ("тысячу один", 1001),
        ("двадцать одна тысяча", 21_000),
        ("две тысячи двадцать шесть", 2026),
        ("девятьсот девяносто девять тысяч девятьсот девяносто девять", 999_999),
    ],
)
def test_numeral_gives_its_integer(phrase, value):
    assert values(phrase) == {value}


@pytest.mark.parametrize(
    "phrase",
    ["", "пять двадцать", "десять два", "сорок ноль", "двадцати пять", "сто сто", "миллион"],
)
def test_what_is_no_numeral_in_range_is_not_accepted(phrase):
    assert values(phrase) == set()


_SIZES = st.integers(0, 130) | st.integers(0, 2500) | st.integers(0, 999_999_999)
_SIGNED = st.builds(int.__mul__, _SIZES, st.sampled_from([1, 1, -1]))


@given(_SIGNED, _SIGNED, _SIGNED)
def test_a_range_accepts_just_the_numbers_in_it(first, second, other):
    low, high = sorted((first, second))
    for number in (low - 1, low, low + 1, (low + high) // 2, high - 1, high, high + 1, other):
        if abs(number) < 10**9:
            for words in (spell(abs(number))[0], spell(abs(number))[-1]):
                phrase = "минус " * (number < 0) + " ".join(words)
                assert values(phrase, low, high) == ({number} if low <= number <= high else set())


def test_a_million_values_take_about_a_thousand_arcs():
    assert len(grammar_for(0, 999_999).graph.arcs) < 2000
