"""Programs written for Vosk, on real recordings."""

import json

import pytest

import slukh
from slukh import vosk
from tests.offsets import at_each_offset
from tests.recordings import RATE, STRANGER, clip, join, pcm, spoken

DIGITS = '["ноль один два три четыре пять шесть семь восемь девять", "[unk]"]'
PHRASES = ["режим записи", "быстрый набор", "верхний регистр", "пауза"]


def recognizer(grammar=DIGITS, rate=RATE, **options):
    return vosk.KaldiRecognizer(vosk.Model(lang="ru"), rate, grammar, **options)


def run(rec, samples):
    """The loop of nearly every Vosk program."""
    data, results, partials = pcm(samples), [], []
    for first in range(0, len(data), 4000):
        if rec.AcceptWaveform(data[first : first + 4000]):
            results.append(json.loads(rec.Result()))
        else:
            partials.append(json.loads(rec.PartialResult()))
    return [*results, json.loads(rec.FinalResult())], partials


def texts(rec, samples):
    return [result["text"] for result in run(rec, samples)[0]]


def test_the_words_of_one_string_come_in_any_order_with_their_times():
    rec = recognizer(rate=16000.0)
    rec.SetWords(True)
    rec.SetPartialWords(True)
    said = ["восемь", "три", "три", "ноль", "четыре"]
    (result, last), partials = run(rec, join(1.0, *(p for word in said for p in (word, 0.05)), 1.0))
    assert (result["text"], last) == (" ".join(said), {"text": ""})
    start = 1.0
    for word, entry in zip(said, result["result"], strict=True):
        end = start + len(clip(word)) / RATE
        assert list(entry) == ["conf", "end", "start", "word"]
        assert (entry["start"], entry["end"]) == pytest.approx((start, end), abs=0.12)
        assert (entry["word"], 0.5 < entry["conf"] <= 1) == (word, True)
        start = end + 0.05
    assert {"partial": ""} in partials
    assert {"partial": result["text"], "partial_result": result["result"]} in partials


@pytest.mark.parametrize(("extra", "rejected"), [([], ""), (["[unk]"], "[unk]")])
def test_a_rejection_is_unk_only_where_the_grammar_lists_it(extra, rejected):
    rec = recognizer(json.dumps(PHRASES + extra))
    assert texts(rec, spoken(STRANGER, "пауза", "понедельник")) == [rejected, "пауза", rejected, ""]


def test_whole_phrases_are_an_option():
    grammar, samples = '["сообщение отправлено", "письмо удалено"]', spoken("сообщение удалено")
    assert texts(recognizer(grammar), samples) == ["сообщение удалено", ""]
    assert texts(recognizer(grammar, whole_phrases=True), samples) == ["", ""]


@at_each_offset
def test_the_text_can_be_cut_out_by_position_and_a_whole_file_given_at_once():
    rec = recognizer()
    assert rec.AcceptWaveform(pcm(join(0.5, "пять", 1.0, "четыре"))) == 1
    assert rec.FinalResult()[14:-3] == "пять четыре"
    assert rec.PartialResult()[17:-3] == ""


def test_alternatives_are_ranked_and_hide_a_rejected_phrase():
    rec = recognizer('["сорок", "сорока", "сурок", "срок", "[unk]"]')
    rec.SetMaxAlternatives(2)
    rec.SetWords(True)
    (said, stranger, last), _ = run(rec, spoken("сорок", "понедельник"))
    best, second = said["alternatives"]
    assert (best["text"], list(best["result"][0])) == ("сорок", ["end", "start", "word"])
    assert best["confidence"] > second["confidence"]
    assert [one["text"] for one in stranger["alternatives"]] == ["[unk]"]
    assert last == {"alternatives": [{"confidence": 1.0, "text": ""}]}


@at_each_offset
def test_reset_drops_the_utterance_and_time_goes_on_under_a_new_grammar():
    rec, first = recognizer(), join(1.0, "пять")
    rec.SetWords(True)
    rec.AcceptWaveform(pcm(first))
    rec.Reset()
    rec.SetGrammar(json.dumps(PHRASES))
    (result, _), _ = run(rec, spoken("пауза"))
    assert result["text"] == "пауза"
    assert result["result"][0]["start"] == pytest.approx(len(first) / RATE + 1, abs=0.1)


@at_each_offset
def test_asking_twice_for_a_result_cuts_no_speech():
    rec, data = recognizer(), pcm(join(0.5, "пять", 0.6, "четыре", 1.0))
    middle = len(data) - 2 * (RATE + len(clip("четыре")) // 2)
    assert rec.AcceptWaveform(data[:middle])
    assert [json.loads(rec.Result())["text"] for _ in range(2)] == ["пять", ""]
    assert rec.AcceptWaveform(data[middle:])
    assert json.loads(rec.Result())["text"] == "четыре"


@pytest.mark.parametrize(
    ("grammar", "message"),
    [
        (None, "needs a grammar"),
        ("[]", "needs a grammar"),
        ('["[unk]"]', "needs a grammar"),
        ("да нет", "JSON list"),
        ("[1]", "JSON list"),
        ('["да 你好"]', "你"),
        (json.dumps(["да"] * 5001), "over the limit"),
    ],
    ids=range(7),
)
def test_a_grammar_that_cannot_be_used_says_why(grammar, message):
    with pytest.raises(slukh.InputError, match=message):
        recognizer(grammar)


@pytest.mark.parametrize("whole", [False, True])
def test_kaldis_marks_are_only_warned_of_and_two_spellings_are_one_phrase(whole, caplog):
    phrases = ["сообщение удалено <unk>", "сообщёние удалено", "[noise]", "!SIL", ","]
    rec = vosk.KaldiRecognizer(vosk.Model(), RATE, json.dumps(phrases), whole_phrases=whole)
    assert run(rec, spoken("сообщение удалено"))[0][0]["text"] == "сообщение удалено"
    assert "'!SIL , <unk> [noise]' is no word" in caplog.text


@pytest.mark.parametrize(
    ("method", "arguments", "texts"),
    [
        ("SetEndpointerMode", [vosk.EndpointerMode.SHORT], ["пять", "четыре"]),
        ("SetEndpointerMode", [vosk.EndpointerMode.VERY_LONG], ["пять четыре"]),
        ("SetEndpointerDelays", [5.0, 0.1, 60], ["пять", "четыре"]),
        ("SetEndpointerDelays", [5.0, 1.0, 60], ["пять четыре"]),
    ],
)
def test_the_endpointers_setters_change_the_pause(method, arguments, texts):
    rec = recognizer()
    getattr(rec, method)(*arguments)
    results, _ = run(rec, join(0.5, "пять", 0.55, "четыре", 2.5))
    assert [result["text"] for result in results] == [*texts, ""]


def test_what_is_not_supported_raises():
    rec = recognizer()
    for call in (rec.SetSpkModel, rec.SetNLSML, vosk.SpkModel, vosk.GpuInit):
        with pytest.raises(NotImplementedError, match="does not support"):
            call(True)
    with pytest.raises(slukh.InputError, match="only Russian"):
        vosk.Model(lang="en-us")
    assert [vosk.Model("model").vosk_model_find_word(word) for word in ("да", "你")] == [0, -1]
