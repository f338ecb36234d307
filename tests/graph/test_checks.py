import pytest

from slukh import Vocabulary


@pytest.mark.parametrize(
    "pair", [("код", "кот"), ("компания", "кампания"), ("все", "всё"), ("замок", "за+мок")]
)
def test_homophones_are_found(pair):
    [warning] = Vocabulary(["пауза", *pair]).check()
    assert warning.startswith(f"phrase 2: '{pair[0]}' sounds the same as '{pair[1]}' (phrase 3)")


@pytest.mark.parametrize(
    "pair", [("включить", "выключить"), ("дом", "том"), ("угол", "уголь"), ("новая", "новое")]
)
def test_close_pairs_are_found(pair):
    assert len(Vocabulary(pair).check()) == 1


@pytest.mark.parametrize(
    "source", [["открыть", "закрыть"], ["за+мок", "замо+к"], ["кот", "кит"], "digits"]
)
def test_distinct_phrases_pass(source):
    assert Vocabulary(source).check() == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("commands: {a: [код, кот]}", []),
        ("commands: {a: код, b: кот}\nmodes: {x: [a], y: [b]}", []),
        ("commands: {a: 'на {n}'}\nslots: {n: {range: [0, 999999]}}", []),
        ("commands: {a: 'дай {w}'}\nslots: {w: [лук, луг]}", ["sounds the same"]),
        ("commands: {a: 'на {n}', b: на сорок}\nslots: {n: {range: [40, 40]}}", ["same"]),
        ("commands: {a: да}\nslots: {n: [раз]}", ["no phrase uses the slot {n}"]),
    ],
)
def test_only_phrases_that_compete_are_reported(write, text, expected):
    warnings = Vocabulary(write("v.yaml", text)).check()
    assert len(warnings) == len(expected)
    assert all(part in warning for part, warning in zip(expected, warnings, strict=True))
