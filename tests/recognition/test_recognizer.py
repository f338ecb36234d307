"""The push API, on real recordings of a voice that the model never heard."""

import dataclasses
import threading
import tracemalloc
from functools import cache, partial
from itertools import cycle

import numpy as np
import pytest
import soxr
from hypothesis import given, settings
from hypothesis import strategies as st

import slukh
from tests.offsets import at_each_offset, offset_s
from tests.recordings import COMMANDS, FILES, RATE, STRANGER, clip, hear, join, spoken, verdicts

FIRST, SECOND = COMMANDS[:2]


@pytest.mark.known_failure(4, "«сохранено в» may pass for «сохранено»")
@at_each_offset
def test_commands_fire_and_other_phrases_do_not():
    # Letters' names are near misses of one another.
    phrases = [text for text in FILES if len(text.split()) <= 3 and len(text) > 2]
    right = 0
    for vocabulary in (phrases[::2], phrases[1::2]):
        events = hear(vocabulary, spoken(*phrases))
        assert len(events) == len(phrases)
        fired = [
            (said, e.text) for said, e in zip(phrases, events, strict=True) if e.type == "command"
        ]
        assert [pair for pair in fired if pair[0] != pair[1]] == []
        right += len(fired)
    assert right >= 0.9 * len(phrases)


@at_each_offset
def test_events_are_frozen_and_hold_the_contracts_fields():
    command, rejection = hear(COMMANDS, spoken(FIRST, STRANGER))
    assert (command.type, command.text, command.command, command.slots) == (
        "command",
        FIRST,
        FIRST,
        {},
    )
    assert (rejection.type, rejection.reason) == ("rejection", "not_in_vocabulary")
    assert rejection.nearest in COMMANDS
    assert rejection.confidence < 0.1 < 0.9 < command.confidence <= 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        command.text = ""


@pytest.mark.parametrize(
    ("said", "vocabulary"),
    [
        ("сообщение удалено", ["сообщение", "удалено"]),
        ("неверный пароль", ["пароль"]),
        ("для справки нажмите ноль", ["ноль", "нажмите ноль", "справка"]),
        ("режим записи", ["режим воспроизведения", "начало записи"]),
        ("пароль", ["король"]),
        ("завтра", ["мантра"]),
        ("сорок", ["ворог"]),
        ("минус", ["синус"]),
    ],
)
@at_each_offset
def test_a_part_a_mixture_or_a_rhyme_of_a_command_does_not_fire(said, vocabulary):
    assert verdicts(hear(vocabulary, spoken(said))) == ["not_in_vocabulary"]


@at_each_offset
def test_homophones_are_ambiguous_at_any_sensitivity():
    [event] = hear(["сорок", "сорог", "пауза"], spoken("сорок"), sensitivity=1)
    assert event.reason == "ambiguous"
    assert event.confidence <= 0.5
    assert {event.nearest, event.explanation.runner_up} == {"сорок", "сорог"}


@at_each_offset
def test_sensitivity_moves_the_threshold_and_not_the_confidence():
    """With an early endpoint, the threshold also decides whether the speech is encoded again."""
    once = partial(hear, ["король"], spoken("пароль"), early_decision=False)
    [doubted] = once()
    [accepted] = once(sensitivity=1 - doubted.confidence / 2)
    assert (accepted.text, accepted.confidence) == ("король", doubted.confidence)


@at_each_offset
def test_speech_shorter_than_every_phrase_is_too_short():
    assert verdicts(hear([STRANGER], spoken("сто"))) == ["too_short"]


@at_each_offset
def test_explanation_shows_each_stage_discarding():
    phrases = [f"{a} {b}" for a in list(FILES)[:25] for b in list(FILES)[-10:]] + ["спасибо"]
    phrases += ["спасение", "посуда", "стаканы", "сказала", "степями", "списали", "спросила"]
    why = hear(phrases, spoken("спасибо"))[0].explanation
    assert why.classes == "шпvшv"
    assert list(why.kept) == ["vocabulary", "classes", "vowels", "phonemes"]
    assert why.kept["vocabulary"] == 258
    assert 258 > why.kept["classes"] > why.kept["vowels"] > why.kept["phonemes"] >= 1
    assert why.kept["vowels"] <= 0.1 * 258
    assert list(why.votes.values()) == ["спасибо"] * 3


@cache
def pcm_and_events(rate):
    pcm = (soxr.resample(spoken(FIRST, "завтра")[:-4000], RATE, rate) * 32768).astype("<i2")
    return pcm, hear(COMMANDS, pcm, rate)


@settings(max_examples=25)
@given(
    st.sampled_from([8_000, 16_000, 22_050, 44_100, 48_000]),
    st.lists(st.integers(0, 400) | st.integers(0, 40_000), min_size=1, max_size=8),
    st.sampled_from(["bytes", "int16", "float"]),
)
def test_chunking_never_changes_the_events(rate, sizes, form):
    pcm, expected = pcm_and_events(rate)
    audio = {"bytes": pcm.tobytes(), "int16": pcm, "float": pcm / 32768}[form]
    recognizer, events, position = slukh.Recognizer(COMMANDS, sample_rate=rate), [], 0
    for size in cycle([*sizes, 33]):
        events += recognizer.feed(audio[position : position + size])
        position += size
        if position >= len(audio):
            break
    assert events + recognizer.flush() == expected
    assert verdicts(expected) == [FIRST, "not_in_vocabulary"]


def test_decided_is_when_the_event_really_came_out():
    pcm, _ = pcm_and_events(48_000)
    recognizer = slukh.Recognizer(COMMANDS, sample_rate=48_000)
    ends = range(480, len(pcm), 480)
    times = [
        (e.decided, end / 48_000) for end in ends for e in recognizer.feed(pcm[end - 480 : end])
    ]
    assert len(times) == 2
    assert all(decided == pytest.approx(consumed) for decided, consumed in times)


def test_the_callers_buffer_may_be_reused():
    recognizer, buffer, events = slukh.Recognizer(COMMANDS), np.zeros(160, np.float32), []
    samples = spoken(FIRST)
    for start in range(0, len(samples) - 160, 160):
        buffer[:] = samples[start : start + 160]
        events += recognizer.feed(buffer)
    assert verdicts(events) == [FIRST]


@at_each_offset
def test_after_flush_a_new_stream_begins():
    recognizer = slukh.Recognizer(COMMANDS)
    assert recognizer.flush() == []
    first, second = (recognizer.feed(join(0.5, FIRST)) + recognizer.flush() for _ in range(2))
    assert first == second
    assert verdicts(first) == [FIRST]


@pytest.mark.parametrize("poison", [np.nan, np.inf, 1e38])
@at_each_offset
def test_samples_that_are_no_numbers_spoil_only_their_own_utterance(poison):
    samples = spoken(FIRST, SECOND)
    samples[int(1.3 * RATE) :][:50] = poison
    assert verdicts(hear(COMMANDS, samples)) == ["audio_lost", SECOND]


@pytest.mark.parametrize(
    "bad", [np.zeros((100, 2)), np.zeros((2, 2, 2)), "text", None, 0.5, [[1.0], [1.0, 2.0]], [1, 2]]
)
def test_bad_chunk_is_refused_and_the_stream_goes_on(bad):
    recognizer, samples = slukh.Recognizer(COMMANDS), spoken(FIRST)
    events = recognizer.feed(samples[:20_001, None])
    with pytest.raises(slukh.InputError, match="audio must be"):
        recognizer.feed(bad)
    assert events + recognizer.feed(samples[20_001:]) == hear(COMMANDS, samples)


@pytest.mark.parametrize("rate", [0, 100, 10**6, "16000", float("nan")])
def test_impossible_rate_is_refused(rate):
    with pytest.raises(slukh.InputError, match="sample rate"):
        slukh.Recognizer(COMMANDS, sample_rate=rate)


@at_each_offset
def test_speech_next_to_lost_audio_never_fires_and_time_stays_true():
    recognizer = slukh.Recognizer(COMMANDS)
    events = recognizer.feed(join(1.0, FIRST, 0.1))
    events += recognizer.skip(10)
    events += recognizer.feed(join(0.1, FIRST, 1.0, SECOND, 1.0))
    assert verdicts(events) == ["audio_lost", "audio_lost", SECOND]
    assert events[0].start == pytest.approx(1.0, abs=0.1)
    assert events[2].start == pytest.approx(12.2 + 2 * len(clip(FIRST)) / RATE, abs=0.1)


@at_each_offset
def test_vocabulary_is_swapped_in_the_middle_of_an_utterance_with_no_audio_lost():
    recognizer, samples = slukh.Recognizer(["пауза"]), spoken(FIRST)
    events = recognizer.feed(samples[:24_000])
    recognizer.vocabulary = COMMANDS
    assert verdicts(events + recognizer.feed(samples[24_000:])) == [FIRST]


def test_vocabulary_is_swapped_from_another_thread_while_audio_flows():
    vocabularies = [slukh.Vocabulary(COMMANDS), slukh.Vocabulary([*FILES])]
    recognizer, done = slukh.Recognizer(vocabularies[0]), threading.Event()

    def swap():
        for vocabulary in cycle(vocabularies):
            recognizer.vocabulary = vocabulary
            if done.wait(0.0005):
                return

    swapper = threading.Thread(target=swap)
    swapper.start()
    try:
        assert verdicts(recognizer.feed(spoken(*COMMANDS * 2))) == COMMANDS * 2
    finally:
        done.set()
        swapper.join()


def test_memory_does_not_grow_with_the_stream():
    recognizer, held = slukh.Recognizer(COMMANDS), []
    # The last utterance is kept. A stranger takes the same room each time, as a command may not.
    samples = join(4.0, FIRST, 2.0, "сообщение удалено", 4.0)
    tracemalloc.start()
    for _ in range(8):
        recognizer.feed(samples)
        held.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert held[-1] - held[2] < 50_000


@pytest.mark.parametrize(
    ("unmuted_s", "expected"),
    [((0, 0.8), []), ((0.9, 2.0), [FIRST]), ((1.3, 1.6), [FIRST]), ((2.15, 2.9), [])],
)
@at_each_offset
def test_only_speech_that_overlaps_unmuted_time_is_heard(unmuted_s, expected):
    recognizer, samples, events = slukh.Recognizer(COMMANDS), spoken(FIRST), []
    for start in range(0, len(samples), 320):
        recognizer.muted = not unmuted_s[0] <= start / RATE < unmuted_s[1]
        events += recognizer.feed(samples[start : start + 320])
    assert verdicts(events) == expected


@at_each_offset
def test_status_follows_the_endpointer_through_an_utterance():
    recognizer, samples, seen = (
        slukh.Recognizer(["сорок", "сорок два"]),
        join(2.0, "сорок", 1.0),
        [],
    )
    for start in range(0, len(samples), 320):
        recognizer.feed(samples[start : start + 320])
        seen.append(recognizer.status)
    room, word = seen[90], seen[107]
    assert (room.state, word.state, seen[-1].state) == ("silence", "sound", "silence")
    assert room.floor < room.threshold < word.efp
    assert room.efp < room.threshold
    waiting = [status for status in seen if status.tentative]
    assert {status.tentative.text for status in waiting} == {"сорок"}
    assert 0.6 > waiting[0].pause_left > waiting[-1].pause_left


@at_each_offset
def test_words_and_sounds_are_placed_in_the_stream():
    samples = join(3.0, "двадцать", 0.2, "восемь", 1.0)
    [event] = hear(["двадцать восемь", "двадцать семь"], samples)
    first, second = event.explanation.hypotheses[0].words
    start = 3 + offset_s()
    middle = start + len(clip("двадцать")) / RATE
    assert (first.start, first.end, second.start) == pytest.approx(
        (start, middle, middle + 0.2), abs=0.1
    )
    assert all(event.start - 0.1 < sound.start < event.end for sound in event.explanation.sounds)
    assert sum(hypothesis.confidence for hypothesis in event.explanation.hypotheses) <= 1


@pytest.mark.parametrize(("text", "is_early"), [("режим записи", True), ("три", False)])
@at_each_offset
def test_only_a_word_that_no_plosive_can_follow_is_answered_at_the_early_endpoint(text, is_early):
    [event] = hear([text, "пауза"], spoken(text))
    assert (event.text, event.decided - 1 - len(clip(text)) / RATE < 0.2) == (text, is_early)
