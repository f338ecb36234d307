"""When an utterance is answered. There is no audio here: only what a pause and a result are."""

from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slukh.decoding.result import Result
from slukh.endpoint.protocol import Pause, Speech
from slukh.recognition.turn_policy import Commit, State, TurnPolicy, WaitUntil

TRAILING_S, THINKING_S, END_S = 0.45, 0.85, 10.0


def result(confidence=0.99, reason=None, **facts):
    return Result(None, confidence, reason, **facts)


def utterance(last=None, **facts):
    """By default a sure phrase, which nothing can follow."""
    last = last or result()
    usual = {"is_complete": last.is_accepted, "attempts": [last], "parts": [0], "end_s": END_S}
    reasons_to_wait = "may_end_in_a_closure", "may_open_a_remark", "number_may_go_on", "may_go_on"
    usual |= dict.fromkeys(reasons_to_wait, False)
    return SimpleNamespace(last=last, **usual | facts)


def policy(trailing_s=TRAILING_S, thinking_s=THINKING_S, *, early_decision=True):
    return TurnPolicy(trailing_s, thinking_s, early_decision=early_decision)


def checkpoints(turns, said, *, is_early=True, trailing_s=TRAILING_S):
    """Report a pause tick by tick, and return each answer by its time in ms."""
    speech, answers = Speech(9.0, END_S, None, is_early=is_early), {}
    turns.on_speech()
    for tick in range(1, round(100 * trailing_s)):
        if turns.is_due(pause := Pause(speech, tick / 100)):
            answers[10 * tick] = turns.on_pause(said, pause)
            if answers[10 * tick] == Commit():
                return answers
    return answers | {round(1000 * trailing_s): turns.on_speech_ended(said)}


def answered_ms(said, turns=None, **pause):
    time_ms, answer = checkpoints(turns or policy(), said, **pause).popitem()
    return time_ms if answer == Commit() else None


@pytest.mark.parametrize(
    ("said", "time_ms"),
    [
        (utterance(), 140),
        (utterance(result(0.87)), 230),
        (utterance(result(0.84)), 450),
        (utterance(result(wants_rescoring=True)), 230),
        (utterance(may_end_in_a_closure=True), 230),
        (utterance(may_open_a_remark=True), 360),
        (utterance(is_complete=False), 450),
        (utterance(result(0.0, "not_in_vocabulary")), 450),
        (utterance(number_may_go_on=True, may_go_on=True), None),
    ],
    ids=[
        "sure",
        "less sure",
        "unsure",
        "the second pass is yet to run",
        "a plosive may follow",
        "one word of a chain may open a remark",
        "a longer phrase may follow",
        "a rejection",
        "a number may go on",
    ],
)
def test_an_utterance_is_answered_at_the_first_checkpoint_that_is_safe(said, time_ms):
    assert answered_ms(said) == time_ms


def test_speech_that_was_not_encoded_early_has_no_early_endpoint():
    assert answered_ms(utterance(), is_early=False) == 230


def test_the_settings_put_the_answer_off():
    patient, slow = policy(early_decision=False), policy(trailing_s=0.9)
    assert [one.allows_early_endpoint for one in (policy(), patient, slow)] == [True, False, False]
    assert answered_ms(utterance(), patient, is_early=False) == 450
    assert answered_ms(utterance(), slow, is_early=False, trailing_s=0.9) == 450


def test_with_no_thinking_pause_nothing_is_held():
    number = utterance(number_may_go_on=True, may_go_on=True, may_end_in_a_closure=True)
    assert answered_ms(number, policy(thinking_s=0)) == 230


@pytest.mark.parametrize(
    ("said", "is_encoded_again"),
    [
        (utterance(result(0.7)), True),
        (utterance(result(0.2, "ambiguous")), True),
        (utterance(result(0.01, "not_in_vocabulary")), False),
        (utterance(is_complete=False), False),
        (utterance(is_complete=False, attempts=[result(0.7), result()]), True),
    ],
)
def test_only_a_doubtful_early_result_is_encoded_again(said, is_encoded_again):
    assert checkpoints(policy(), said)[140] == WaitUntil(0.23, encode_again=is_encoded_again)


def test_an_unfinished_phrase_is_held_until_the_thinking_pause_runs_out():
    turns, said = policy(), utterance(result(0.1, "not_in_vocabulary"), may_go_on=True)
    assert checkpoints(turns, said)[450] == WaitUntil(THINKING_S)
    assert (turns.state, turns.held) == (State.HELD, said)
    assert [turns.is_overdue(END_S + silence_s) for silence_s in (0.84, 0.85)] == [False, True]
    assert [turns.may_join(END_S + silence_s) for silence_s in (0.99, 1.01)] == [True, False]
    assert (turns.release(), turns.state, turns.is_overdue(99)) == (said, State.IDLE, False)


def test_what_is_held_waits_for_as_long_as_speech_goes_on():
    turns = policy()
    checkpoints(turns, utterance(is_complete=False, may_go_on=True))
    turns.on_speech()
    assert not turns.is_overdue(99)
    assert turns.on_pause(None, Pause(Speech(11, 12, None, is_early=True), 0.14)).encode_again
    assert (turns.state, turns.is_overdue(99)) == (State.PAUSE, False)
    turns.on_no_speech()
    assert turns.is_overdue(99)


def test_a_phrase_is_held_in_no_more_than_eight_parts():
    times = (
        answered_ms(utterance(is_complete=False, may_go_on=True, parts=[0] * n)) for n in (7, 8)
    )
    assert [*times] == [None, 450]


def test_a_phrase_is_tentative_from_halfway_until_more_speech_comes():
    turns, said, speech = policy(), utterance(is_complete=False), Speech(9, END_S, None, 0, True)
    seen = []
    for silence_s in (0.14, 0.23):
        turns.on_pause(said, Pause(speech, silence_s))
        seen.append(turns.tentative)
    turns.on_speech()
    assert [*seen, turns.tentative] == [None, said, None]


@given(st.floats(0, 1), st.booleans(), st.booleans(), st.floats(0.2, 3))
def test_no_rejection_and_no_incomplete_phrase_is_answered_before_the_pause_is_over(
    confidence, is_accepted, is_early, trailing_s
):
    said = utterance(result(confidence, None if is_accepted else "ambiguous"), is_complete=False)
    time_ms = answered_ms(said, policy(trailing_s), is_early=is_early, trailing_s=trailing_s)
    assert time_ms == round(1000 * trailing_s)
