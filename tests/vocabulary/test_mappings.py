"""A vocabulary given as a dict."""

import pytest
import yaml

import slukh
from tests.recordings import typed
from tests.test_docs import VOCABULARIES


@pytest.mark.parametrize("text", VOCABULARIES, ids=range(len(VOCABULARIES)))
def test_a_dict_gives_the_same_vocabulary_as_its_file(write, text):
    from_file, from_dict = map(slukh.Vocabulary, (write("v.yaml", text), yaml.safe_load(text)))
    assert [*from_dict.phrases()] == [*from_file.phrases()]


def test_values_keep_their_types(write):
    values = {"один": 1, "два": "2", "половина": 0.5}
    given = {"commands": {"set": ("ставь {v}",)}, "slots": {"v": {"values": values}}}
    given["include"] = write("more.txt", "пауза")
    found = typed(given, *(f"ставь {word}" for word in values), "пауза")
    assert repr(found) == repr([*(("set", {"v": v}) for v in values.values()), ("пауза", {})])


def test_any_other_dict_is_the_list_of_its_keys():
    assert slukh.Vocabulary({"пауза": print, "sleep": {}}).commands == ("пауза", "sleep")


def endless():
    commands = {}
    commands["a"] = commands
    return {"commands": commands}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"comands": {"a": "да"}}, "Did you mean commands"),
        ({"commands": {"a": "да {n}"}}, r"vocabulary\['commands'\]\['a'\]: .*\{n\}"),
        ({"commands": {"a": print}}, r"\['a'\]: must be a dict, a list"),
        (endless(), "nested deeper"),
    ],
    ids=range(4),
)
def test_a_mistake_is_named_with_its_place(given, message):
    with pytest.raises(slukh.InputError, match=message):
        slukh.Vocabulary(given)
