"""The JSON fields and the routes of every release. Fields may be added, but these stay."""

import json
from urllib.request import ProxyHandler, build_opener

import pytest
import soundfile
from websockets.sync.client import connect

from slukh import vosk
from tests.programs import objects, slukh
from tests.recordings import RATE, STRANGER, pcm, spoken
from tests.serving import VOCABULARY, serving

NUMBER = (int, float)
TIMED = {"start": NUMBER, "end": NUMBER}
EVENT = TIMED | {"type": str, "source": str, "decided": NUMBER, "confidence": NUMBER}
MEANING = {"text": str, "command": str, "slots": {"n": int}}
EXPLANATION = {
    "classes": str,
    "phonemes": str,
    "kept": dict.fromkeys(("vocabulary", "classes", "vowels", "phonemes"), int),
    "votes": dict.fromkeys(("ratio_delta", "ratio_decoding", "linear_prediction"), str),
    "runner_up": (str, type(None)),
    "rival": (str, type(None)),
    "model": str,
    "sounds": [TIMED | {"phoneme": str, "symbol": str}],
    "hypotheses": [
        MEANING | {"confidence": NUMBER, "words": [TIMED | {"text": str, "confidence": NUMBER}]}
    ],
}
VOSK_RESULT = {"text": str, "result": [TIMED | {"word": str, "conf": NUMBER}]}
SPEECH = spoken("директория пять", STRANGER)


def check(value, shape):
    if isinstance(shape, dict):
        for name, inner in shape.items():
            check(value[name], inner)
    elif isinstance(shape, list):
        check(value[0], shape[0])
    else:
        assert isinstance(value, shape)


@pytest.fixture
def files(write, tmp_path):
    soundfile.write(tmp_path / "a.wav", SPEECH, RATE)
    return write("v.yaml", VOCABULARY), tmp_path / "a.wav"


def test_events(files):
    command, rejection = objects(slukh("recognize", "--json", "--explain", "--vocab", *files))
    actions = {"actions": [{"kind": str, "arguments": [str]}], "repeat": int}
    check(command, EVENT | MEANING | actions | {"explanation": EXPLANATION})
    check(rejection, EVENT | {"reason": str, "nearest": str})
    assert (command["type"], rejection["type"]) == ("command", "rejection")


def test_evaluation(files, write):
    listing = write("list.tsv", "file\ttext\na.wav\tдиректория пять\na.wav\tрежим записи")
    [score] = objects(slukh("evaluate", listing, "--vocab", files[0], "--json"))
    counts = dict.fromkeys(("commands", "right", "wrong", "strangers", "false_accepts"), int)
    numbers = dict.fromkeys(("delay_s", "sensitivity", "suggested_sensitivity"), NUMBER)
    check(score, counts | numbers | {"confusions": [{"said": str, "fired": str, "count": int}]})


@pytest.mark.parametrize(
    ("arguments", "tiers"),
    [
        (["segment"], {"speech", "syllables", "voicing", "sounds", "classes"}),
        (["align", "--text", f"директория пять {STRANGER}"], {"words", "phones"}),
    ],
    ids=["segment", "align"],
)
def test_labels(files, arguments, tiers):
    rows = objects(slukh(*arguments, files[1], "--json"))
    check(rows, [TIMED | {"tier": str, "label": str}])
    assert {row["tier"] for row in rows} >= tiers


def test_vosk_results():
    recognizer = vosk.KaldiRecognizer(vosk.Model(), RATE, '["директория пять"]')
    recognizer.SetWords(True)
    check(json.loads(recognizer.PartialResult()), {"partial": str})
    recognizer.AcceptWaveform(pcm(SPEECH))
    check(json.loads(recognizer.FinalResult()), VOSK_RESULT)
    recognizer.SetMaxAlternatives(2)
    recognizer.AcceptWaveform(pcm(SPEECH))
    alternatives = {"alternatives": [{"text": str, "confidence": NUMBER}]}
    check(json.loads(recognizer.FinalResult()), alternatives)


def test_server():
    with serving() as process, connect(process.url, proxy=None) as socket:
        socket.send(json.dumps({"config": {"sample_rate": RATE}}))
        socket.send(pcm(SPEECH))
        result = json.loads(socket.recv())
        check(result, VOSK_RESULT | MEANING | {"confidence": NUMBER})
        check(result["events"][1], {"reason": str, "confidence": NUMBER})
        with build_opener(ProxyHandler({})).open(f"http{process.url[2:]}/health") as reply:
            assert reply.read() == b"ok\n"
