import numpy as np
import pytest

from slukh.acoustics.features import SYSTEMS, extract_features
from slukh.acoustics.spectrum import power_spectra
from slukh.acoustics.templates import Templates
from slukh.decoding.confidence.vote import ballots, majority
from slukh.decoding.search.nbest import Candidate
from tests.recordings import COMMANDS, clip, hear, spoken, verdicts


@pytest.mark.parametrize(("votes", "winner"), [((0, 0, 0), 0), ((0, 2, 2), 2), ((0, 1, 2), None)])
def test_two_of_three_make_a_majority(votes, winner):
    assert majority(dict(zip(SYSTEMS, votes, strict=True))) == winner


@pytest.mark.parametrize(("weight", "choices"), [(0, [0, 0, 0]), (1, [0, 1, 2])])
def test_each_system_weighs_its_own_templates_against_the_encoder(weight, choices):
    spectra = power_spectra(clip("ноль"))[20:22]
    paths = np.arange(3, dtype=np.int32)[:, None]
    candidates = [Candidate((), -float(path[0]), path, path, path) for path in paths]
    systems = {}
    for favourite, (name, vectors) in enumerate(extract_features(spectra[:1]).items()):
        centres = np.stack([vectors + 10 * (phoneme != favourite) for phoneme in range(3)])
        systems[name] = Templates(np.eye(vectors.shape[1]), centres)
    assert list(ballots(candidates, np.eye(3), spectra, systems, weight).values()) == choices


def test_three_different_choices_are_a_rejection(monkeypatch):
    hear(COMMANDS, spoken())
    monkeypatch.setattr("slukh.decoding.ranking.majority", lambda _votes: None)
    assert verdicts(hear(COMMANDS, spoken("спасибо"))) == ["no_majority"]


@pytest.mark.parametrize(("lead", "is_held"), [(2, True), (20, False)])
def test_no_features_are_computed_without_a_close_runner_up(monkeypatch, lead, is_held):
    described = []
    monkeypatch.setattr(
        "slukh.decoding.confidence.vote.extract_features",
        lambda given: described.append(given) or {},
    )
    path = np.zeros(1, np.int32)
    candidates = [Candidate((), score, path, path, path) for score in (0, -lead)]
    ballots(candidates, np.eye(3), np.ones((2, 201)), dict.fromkeys(SYSTEMS), 0.2)
    assert bool(described) == is_held
