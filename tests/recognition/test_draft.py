"""The draft encoder: it settles plain cases, and the whole encoder hears all others."""

from types import SimpleNamespace

import numpy as np
import pytest

import slukh
from slukh.acoustics.encoder import Encoder, draft_encoder, stock_encoder
from slukh.endpoint.options import LONGEST_DRAFT_S
from slukh.units import frames_in
from tests.offsets import at_each_offset
from tests.recordings import COMMANDS, FILES, RATE, clip, hear, hiss, join, spoken, verdicts


@pytest.fixture
def asked(monkeypatch):
    """A list that gets "draft" or "whole" each time that an encoder hears more than 0.6 s."""
    names, encode = [], Encoder.encode

    def noted(encoder, inputs):
        names.extend(["draft" if encoder is draft_encoder() else "whole"] * (inputs.shape[1] > 60))
        return encode(encoder, inputs)

    monkeypatch.setattr(Encoder, "encode", noted)
    return names


def test_the_draft_was_distilled_from_the_encoder_that_is_shipped():
    clips = [join(0.3, text, 0.2)[: 3 * RATE] for text in FILES]
    draft, whole = (
        np.concatenate([encoder.analyze(one).states for one in clips])
        for encoder in (draft_encoder(), stock_encoder())
    )
    assert np.square(draft - whole).mean() < 0.25 * whole.var(axis=0).mean()


@at_each_offset
def test_a_sure_command_and_a_plain_stranger_need_only_the_draft(asked):
    asked.clear()
    events = hear(COMMANDS, spoken("понедельник", "сообщение удалено"))
    assert verdicts(events) == ["понедельник", "not_in_vocabulary"]
    assert asked == ["draft", "draft"]


@at_each_offset
def test_a_phrase_that_may_be_unfinished_is_heard_by_the_whole_encoder(asked):
    asked.clear()
    events = hear(["завтра пятница", "спасибо"], join(1.0, "завтра", 0.6, "пятница", 1.5))
    assert verdicts(events) == ["завтра пятница"]
    assert asked == ["draft", "whole"] * 2


def test_a_doubtful_phrase_is_heard_by_the_whole_encoder(asked):
    hear(["режим запаси"], spoken("режим записи"))
    assert asked == ["draft", "whole"]


@pytest.mark.parametrize("extra", ["skip_words: [спасибо]", "wake_word: понедельник", "chain: 2"])
def test_there_is_no_draft_where_a_command_may_lie_inside_other_speech(asked, write, extra):
    vocabulary = write("v.yaml", f"commands: {{record: режим записи}}\n{extra}")
    hear(slukh.Vocabulary(vocabulary), spoken("режим записи"))
    assert set(asked) == {"whole"}


def test_there_is_no_draft_with_the_large_model(asked, monkeypatch):
    # The small encoder stands in for the large one, which is a long download.
    large = SimpleNamespace(encoder=stock_encoder(), attention=None)
    monkeypatch.setattr("slukh.decoding.decoder.large_model", lambda _: large)
    assert verdicts(hear(COMMANDS, spoken("понедельник"))) == ["понедельник"]
    assert set(asked) == {"whole"}


def test_there_is_no_draft_in_noise(asked):
    samples = spoken("режим записи")
    assert verdicts(hear(COMMANDS, samples + hiss(len(samples) / RATE, 0.02))) == ["режим записи"]
    assert set(asked) == {"whole"}


def test_the_draft_takes_the_longest_audio_that_it_is_given():
    evidence = draft_encoder().analyze(hiss(LONGEST_DRAFT_S))
    assert len(evidence.posteriors) == frames_in(LONGEST_DRAFT_S)


@pytest.mark.parametrize(("seconds", "is_drafted"), [(2.0, True), (3.0, False)])
def test_longer_speech_is_left_to_the_whole_encoder(asked, seconds, is_drafted):
    samples = np.pad(np.resize(clip("режим записи"), round(seconds * RATE)), RATE)
    assert len(hear(["спасибо"], samples + hiss(len(samples) / RATE))) == 1
    assert ("draft" in asked) == is_drafted
