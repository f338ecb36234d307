"""Each rule of the papers, on signals built so that the right answer is known."""

import numpy as np
import pytest

from slukh import Vocabulary, load_settings
from slukh.alignment import tkachenko
from slukh.endpoint.protocol import cut_recording
from slukh.graph.vocabulary import grammar_of
from slukh.profiles.paper import guo, shelepov
from slukh.profiles.paper.eight_bit import FRAME, PAPER_RATE, Run, runs, smooth, to_eight_bits
from slukh.profiles.paper.endpointer import PaperEndpointer
from slukh.profiles.paper.nitsenko_classes import classify, constant_points, r_frames, strict_maxima
from slukh.profiles.paper.nitsenko_cutting import Cutter
from slukh.profiles.paper.nitsenko_matching import matches
from slukh.russian.pronunciation import pronounce
from tests.recordings import RATE, hiss

STRICT = {"r_may_be_missed": 0, "plosives_may_hiss": 0}


def constants(**changes):
    return load_settings(profile="paper", **changes)


def voice(frames, level, pitch=150):
    times = np.arange(frames * FRAME) / PAPER_RATE
    weights = {1: 0.4, 2: 0.1, 4: 0.3, 6: 0.2}
    return np.round(
        level * sum(w * np.sin(2 * np.pi * pitch * n * times) for n, w in weights.items())
    )


def sibilant(frames, level=8):
    return np.round(np.diff(np.random.default_rng(0).normal(0, level, frames * FRAME + 2), 2))


def pause(frames):
    return np.zeros(frames * FRAME)


def shape(labels):
    """Runs of one or two windows are the filters ringing at these signals' abrupt edges."""
    return "".join(run.label for run in runs(labels) if run.last - run.first > 2)


@pytest.mark.parametrize(
    ("before", "after"),
    [("11011", "11111"), ("110011", "111111"), ("1100011", "1100011"), ("0111", "0111")],
)
def test_smoothing_removes_one_or_two_odd_labels(before, after):
    assert smooth(np.array(list(before)) == "1").tolist() == [label == "1" for label in after]


def test_level_does_not_change_the_eight_bit_signal():
    loud, quiet = (to_eight_bits(hiss(0.1, level), 127) for level in (0.25, 0.25 / 256))
    np.testing.assert_array_equal(loud, quiet)
    assert (len(loud), np.abs(loud).max()) == (2205, 127)


def test_guo_measures_energy_crossings_and_their_product_and_quotient():
    [frame] = guo.measure(np.tile(np.float32([0.5] * 10 + [-0.5] * 10), 4))
    assert (frame.energy, frame.crossings, frame.product, frame.quotient) == (40, 7, 280, 40 / 7)


def syllables(*parts):
    """(seconds, level of hiss, level of a 200 Hz tone) after each other, over a faint hiss."""
    pieces = [hiss(s, h) + t * np.sin(np.arange(round(s * RATE)) * np.pi / 40) for s, h, t in parts]
    samples = np.concatenate(pieces).astype(np.float32)
    return samples + hiss(len(samples) / RATE, 1e-4, seed=1)


@pytest.mark.parametrize("gain", [1, 0.1, 8])
def test_guo_finds_endpoints_syllables_and_voicing_at_any_level(gain):
    samples = syllables(
        (1.2, 0, 0), (0.1, 0.01, 0), (0.2, 0, 0.1), (0.1, 0, 0), (0.2, 0, 0.1), (1, 0, 0)
    )
    [utterance] = cut_recording(samples * gain, PaperEndpointer(constants()))
    assert (utterance.start_s, utterance.end_s) == pytest.approx((1.2, 1.8), abs=0.03)
    cut = utterance.evidence
    refined = guo.refine(cut.frames, cut.syllables, cut.thresholds, constants())
    np.testing.assert_allclose(refined, [(0, 20, 60), (80, 80, 120)], atol=5)
    assert len(utterance.evidence.samples) / RATE == pytest.approx(0.6 + 10_000 / 22_050, abs=0.04)


def test_guo_refinement_splits_syllables_that_run_together():
    samples = syllables((1.2, 0, 0), (0.2, 0, 0.1), (0.06, 0, 0.005), (0.2, 0, 0.1), (1, 0, 0))
    cut = cut_recording(samples, PaperEndpointer(constants()))[0].evidence
    refined = guo.refine(cut.frames, cut.syllables, cut.thresholds, constants())
    assert (len(cut.syllables), len(refined)) == (1, 2)
    assert (refined[0].start, refined[-1].end) == (cut.syllables[0].start, cut.syllables[0].end)


def test_guo_hiss_with_no_voiced_part_is_no_speech():
    samples = syllables((1.2, 0, 0), (0.3, 0.0003, 0), (1, 0, 0))
    assert cut_recording(samples, PaperEndpointer(constants())) == []


def test_endless_sound_is_too_long_once():
    samples = syllables((1.2, 0, 0), *[(0.2, 0, 0.1), (0.2, 0, 0)] * 12, (1, 0, 0), (0.2, 0, 0.1))
    found = cut_recording(samples, PaperEndpointer(constants(longest_utterance=2)))
    assert [utterance.evidence is None for utterance in found] == [True, False]


def test_shelepov_restarts_the_variation_before_it_passes_255():
    assert shelepov.variation_runs(np.array([0, 100, 0, 55, 56, 56, 0, 100])).tolist() == [3, 7]


def test_shelepov_marks_vowels_consonants_fricatives_and_pauses():
    word = [sibilant(10), voice(12, 120), voice(8, 40), voice(12, 120), pause(7), voice(12, 120)]
    marked = shelepov.segment(np.concatenate([*word, pause(39)]), constants())
    assert shape(marked.marks) == "FWCWPW"
    assert len(marked.marks) == pytest.approx(61, abs=2)


@pytest.mark.parametrize("closure", [0, 13])
def test_shelepov_finds_a_final_plosive_by_its_burst(closure):
    burst = sibilant(1, 1)[:200] if closure else pause(0)
    signal = np.concatenate([voice(20, 120), pause(closure), burst, pause(39)])
    marked = shelepov.segment(signal, constants(plosive_sum=3000))
    assert (marked.final_plosive, shape(marked.marks)) == (
        (True, "WP") if closure else (False, "W")
    )


def test_nitsenko_counts_constant_points_and_strict_maxima():
    row = np.array([0, 0, 1, 3, 2, 2, 2, 5, 1])
    assert (constant_points(row), strict_maxima(row)) == (5, 2)


def test_nitsenko_marks_the_papers_example_otstat():
    word = [voice(10, 120), pause(6), sibilant(8), pause(6), voice(14, 120), pause(8)]
    assert shape(classify(np.concatenate(word), constants())) == "vпшпvп"


@pytest.mark.parametrize(("pitch", "found"), [(120, [10]), (150, [])])
def test_nitsenko_takes_a_dip_for_r_only_if_the_period_changes(pitch, found):
    word = np.concatenate([voice(21, 120)[: 11 * FRAME], voice(21, 120, pitch)[11 * FRAME :]])
    word[10 * FRAME : 11 * FRAME] = np.round(word[10 * FRAME : 11 * FRAME] * 0.3)
    assert r_frames(word, constants()) == found


WORDS = ["пара", "газета", "мама", "чай", "шум", "фон", "отстать", "мама мыла"]


@pytest.mark.parametrize(
    ("heard", "expected"),
    [
        ("пvрv", {"пара"}),
        ("пvпv", {"газета", "мама мыла"}),
        ("пv", {"мама", "фон", "мама мыла"}),
        ("пшv", {"чай", "шум", "фон"}),
        ("пшпшv", {"фон"}),
        ("пvпшпvп", {"отстать"}),
        ("пvшv", set()),
    ],
)
def test_nitsenko_keeps_the_words_whose_transcription_matches_exactly(heard, expected):
    grammar = grammar_of(Vocabulary(WORDS))
    graph, arcs = grammar.graph, grammar.active().arcs
    found = matches(heard, graph, grammar.lexicon, arcs, constants(**STRICT))
    assert {graph.arcs[match.arcs[0]].command for match in found} == expected


def cut(word, parts):
    signal, sounds = np.concatenate(parts), pronounce(word)[0]
    published = constants(shortest_segment=4, longest_segment=25)
    cutter = Cutter(signal, [Run("v", 0, len(signal) // FRAME)], published)
    return cutter, sounds, cutter.cut(sounds, ((0, 0),) * len(sounds))


def test_nitsenko_cuts_at_the_changes_of_level_and_a_cluster_in_equal_parts():
    spans = cut("алма", [voice(9, 120), voice(12, 30), voice(10, 120)])[2]
    assert spans == [(0, 9), (9, 15), (15, 21), (21, 31)]


@pytest.mark.parametrize("frames", [3, 26])
def test_nitsenko_drops_a_word_with_a_segment_under_4_or_over_25_frames(frames):
    assert cut("а", [voice(frames, 120)])[2] is None
    assert cut("а", [voice(12, 120)])[2] == [(0, 12)]


@pytest.mark.parametrize(("word", "noise"), [("ажа", 6), ("ама", 0)])
def test_nitsenko_tells_zh_and_z_by_their_noise(word, noise):
    for level in (0, 6):
        consonant = voice(9, 15) + sibilant(9, level)
        cutter, sounds, spans = cut(word, [voice(9, 120), consonant, voice(9, 120)])
        assert cutter.noise_agrees(sounds, spans) == (level == noise)


def test_tkachenko_durations_correct_the_boundaries_on_the_way_back():
    scores = -np.float32(np.repeat([0, 1, 2], [5, 1, 9])[:, None] != np.arange(3))
    assert tkachenko.boundaries(scores, None).tolist() == [0, 5, 6, 15]
    assert tkachenko.boundaries(scores, np.array([[1, 99], [3, 99], [1, 99]])).tolist() == [
        0,
        3,
        6,
        15,
    ]
    assert tkachenko.boundaries(scores, np.array([[1, 99], [1, 99], [1, 6]])).tolist() == [
        0,
        5,
        9,
        15,
    ]


@pytest.mark.parametrize(
    ("moved_to", "right"), [(1.25, 1), (1.35, 1), (1.7, 0), (0.75, 1), (0.65, 0)]
)
def test_tkachenko_judges_a_boundary_by_the_phoneme_that_it_moved_into(moved_to, right):
    assert tkachenko.correct_boundaries(np.array([0, 1, 3]), np.array([0, moved_to, 3])) == right
