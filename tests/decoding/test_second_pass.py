"""The second pass with the shipped attention model, on real recordings."""

import pytest
import soundfile

import slukh
from slukh.acoustics.attention import stock_attention
from slukh.acoustics.spectrum import power_spectra
from slukh.decoding import second_pass
from slukh.decoding.confidence.attention_features import opinion_of
from slukh.decoding.confidence.attention_weights import AttentionConfidence, attention_confidence
from tests import programs
from tests.offsets import at_each_offset
from tests.programs import objects
from tests.recordings import COMMANDS, FILES, RATE, STRANGER, hear, join, spoken

PHRASES = [text for text in FILES if len(text.split()) <= 3 and len(text) > 4]


@pytest.fixture
def both_ways(monkeypatch):
    """Each event with the second pass, and with the first alone."""

    def run(vocabulary, samples):
        with monkeypatch.context() as patch:
            patch.setattr(second_pass, "ATTENTION_DOUBTFUL", (1, 1))
            alone = hear(vocabulary, samples, adapt=False)
        return [*zip(hear(vocabulary, samples, adapt=False), alone, strict=True)]

    return run


def test_it_makes_doubtful_commands_in_noise_surer(both_ways):
    pairs = both_ways(PHRASES, spoken(*PHRASES, level=0.04))
    asked = [pair for pair in pairs if pair[0].explanation.transcript is not None]
    surer = [
        event.confidence > alone.confidence for event, alone in asked if event.type == "command"
    ]
    assert sum(surer) > len(surer) / 2


@at_each_offset
def test_it_says_what_it_heard_of_a_near_miss():
    [event] = hear(["сурок"], spoken("сорок"))
    assert (event.type, event.explanation.transcript) == ("rejection", "сорок")


def test_of_two_phrases_at_the_same_odds_it_sinks_the_one_that_was_not_said():
    memory = stock_attention().encode(power_spectra(join(0.16, "неверный пароль", 0.16)))
    opinions = (opinion_of(stock_attention(), memory, ["неверный", w]) for w in ("пароль", "выбор"))
    right, wrong = (1 + attention_confidence("small").shift(one, 1) for one in opinions)
    assert wrong < 0 < 1 < right


@at_each_offset
def test_it_is_not_asked_about_what_is_sure_or_hopeless():
    events = hear(["понедельник"], spoken("понедельник", STRANGER))
    assert [event.explanation.transcript for event in events] == [None, None]


@pytest.mark.parametrize(
    ("command", "said"), [("ФСЛ", ["эф", "эс", "эл"]), ("parole", ["пароль"]), ("FM", ["эф", "эм"])]
)
def test_a_name_that_whisper_would_spell_otherwise_loses_nothing(both_ways, command, said):
    samples = join(1.0, *[*said, 1.0] * 3, level=0.02)
    pairs = both_ways([command], samples)
    assert any(event.explanation.transcript is not None for event, _ in pairs)
    assert all(event.confidence >= alone.confidence - 0.05 for event, alone in pairs)


def test_explain_shows_the_transcript(write, tmp_path):
    soundfile.write(tmp_path / "a.wav", spoken("сорок"), RATE)
    arguments = "--explain", "--vocab", write("v.txt", "сурок"), tmp_path / "a.wav"
    [event] = objects(programs.slukh("recognize", "--json", *arguments))
    assert (
        f"2nd pass   «{event['explanation']['transcript']}»"
        in programs.slukh("recognize", *arguments).out
    )


@pytest.mark.parametrize("times", [1, 2, 4])
def test_long_talk_is_far_from_any_short_command(times):
    [event] = hear(["пауза", "да"], join(1.0, *COMMANDS * times, 1.0), longest_utterance=20)
    assert (type(event), event.confidence < 0.05) == (slukh.Rejection, True)


@pytest.mark.parametrize("silence_s", [0.1, 0.13, 0.16, 0.19, 0.22])
def test_it_is_asked_however_soon_the_audio_ends(silence_s):
    [event] = hear(["сурок"], join(1.0, "сорок", silence_s, level=1e-4))
    assert (event.type, event.explanation.transcript) == ("rejection", "сорок")


@at_each_offset
def test_a_strict_word_does_not_fire_if_it_writes_another(monkeypatch):
    monkeypatch.setattr(AttentionConfidence, "shift", lambda *_: 9.0)
    for least, kind in ((0.5, "command"), (0.7, "rejection")):
        vocabulary = slukh.Vocabulary({"commands": {"a": {"say": "флюс", "confidence": least}}})
        [event] = hear(vocabulary, spoken("плюс", level=1e-4))
        assert (event.explanation.transcript, event.type) == ("плюс", kind)
