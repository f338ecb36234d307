"""Settings were pydantic models in 489a398 and dataclasses in aa1333f, and work as both."""

import dataclasses
import json
import pickle
from pathlib import Path

import pytest

import slukh
from tests.recordings import COMMANDS, spoken, verdicts

STORED = Path(__file__).with_name("stored")
pytestmark = pytest.mark.parametrize("profile", ["default", "paper"])


def test_they_have_pydantics_methods(profile):
    settings = slukh.load_settings(profile=profile)
    kind, longer = type(settings), slukh.load_settings(profile=profile, longest_utterance=15)
    assert settings.model_copy(update={"longest_utterance": 15}, deep=True) == longer
    assert kind.model_validate_json(longer.model_dump_json(indent=2)) == longer
    assert longer.model_dump(include={"longest_utterance"}) == {"longest_utterance": 15}
    assert dict(longer).keys() == kind.model_fields.keys() >= slukh.Settings.model_fields.keys()
    assert kind.model_json_schema()["properties"]["trailing_pause"]["maximum"] == 3
    assert pickle.loads(pickle.dumps(longer)) == longer
    with pytest.deprecated_call():
        assert settings.dict() == settings.model_dump()


def test_the_functions_of_dataclasses_take_them(profile):
    settings = slukh.load_settings(profile=profile)
    longer = dataclasses.replace(settings, longest_utterance=15)
    assert longer == slukh.load_settings(profile=profile, longest_utterance=15)
    assert dataclasses.asdict(longer) == longer.model_dump()
    assert [field.name for field in dataclasses.fields(settings)] == list(settings.model_dump())


@pytest.mark.parametrize("wrong", [{"trailing_pause": 9}, {"trailing_pause": "nan"}, {"pause": 1}])
def test_a_bad_value_is_refused_however_they_are_made(profile, wrong):
    settings = slukh.load_settings(profile=profile)
    with pytest.raises(ValueError, match="pause"):
        type(settings)(**settings.model_dump() | wrong)
    with pytest.raises(ValueError, match="pause"):
        dataclasses.replace(settings, **wrong)


def test_a_subclass_may_add_a_field(profile):
    settings = slukh.load_settings(profile=profile)

    class Own(type(settings)):
        room: str = "hall"

    own = dataclasses.replace(Own(**settings.model_dump(), room="kitchen"), longest_utterance=15)
    assert dataclasses.asdict(own) == dict(settings, room="kitchen", longest_utterance=15)
    if profile == "default":
        recognizer = slukh.Recognizer(COMMANDS, settings=own)
        assert verdicts(recognizer.feed(spoken("спасибо"))) == ["спасибо"]


@pytest.mark.parametrize("release", ["489a398", "aa1333f"])
def test_a_dump_and_a_pickle_of_a_release_open(profile, release):
    dump = (STORED / release / f"{profile}-dump.json").read_text(encoding="utf-8")
    expected = slukh.load_settings(profile=profile, **json.loads(dump))
    assert type(expected).model_validate_json(dump).model_dump() == expected.model_dump()
    pickled = pickle.loads((STORED / release / "settings.pickle").read_bytes())
    assert expected.model_dump() in [one.model_dump() for one in pickled]
