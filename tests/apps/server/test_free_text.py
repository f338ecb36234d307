"""The server and the Vosk API with no grammar, and Home Assistant's wildcards, in real speech."""

import pytest

from slukh import vosk
from tests.apps.server import test_websocket, test_wyoming
from tests.recordings import RATE, hear, hiss, join, spoken
from tests.serving import serving
from tests.vosk.test_vosk import run, texts

pytestmark = pytest.mark.usefixtures("large")
SAID = "для справки нажмите ноль"


def test_vosk_with_no_grammar_writes_any_speech_and_may_be_given_one_later():
    rec = vosk.KaldiRecognizer(vosk.Model(lang="ru"), RATE)
    rec.SetWords(True)
    (result, _), partials = run(rec, spoken(SAID))
    assert [word["word"] for word in result["result"]] == result["text"].split() == SAID.split()
    assert {partial["partial"] for partial in partials} == {""}
    rec.SetGrammar('["пауза"]')
    assert texts(rec, spoken(SAID, "пауза")) == ["", "пауза", ""]


def test_a_server_with_no_vocabulary_writes_any_speech_in_both_protocols():
    async def script(client):
        requests = join(0.2, SAID, 0.3), hiss(2.0, 0.02)
        return [await test_wyoming.transcribe(client, samples) for samples in requests]

    with serving(has_vocabulary=False) as service:
        assert test_wyoming.with_client(service.wyoming, script) == [SAID, ""]
        results = test_websocket.transcribe(service.url, spoken(SAID))
        assert [result["text"] for result in results] == [SAID, ""]


def test_a_wildcard_of_home_assistant_takes_any_words(write):
    sentences = "intents: {Note: {data: [{sentences: ['запись {x}']}]}}"
    path = write("v.yaml", f"language: ru\n{sentences}\nlists: {{x: {{wildcard: true}}}}")
    [event] = hear(path, join(1.0, "запись", 0.1, SAID, 1.5))
    assert (event.command, event.slots) == ("Note", {"x": SAID})
