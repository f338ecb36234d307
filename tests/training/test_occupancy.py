from itertools import groupby, pairwise, product

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from training.occupancy import occupancy

PHONEMES = np.array([0, 2, 0], np.int32)


def every_path(chances, links, firsts, lasts):
    """The slow, plain twin. A first node of several frames is reached in two ways."""
    total, shares = 0.0, np.zeros(chances.shape)
    for path in product(range(len(PHONEMES)), repeat=len(chances)):
        nodes, lengths = zip(*((n, len(list(run))) for n, run in groupby(path)), strict=True)
        if 1 not in lengths[1:-1]:
            ways = 2 if lengths[0] > 1 or len(nodes) == 1 else 1
            heard = chances[range(len(path)), PHONEMES[list(path)]].prod()
            linked = np.prod([links[pair] for pair in pairwise(nodes)])
            weight = ways * firsts[nodes[0]] * linked * lasts[nodes[-1]] * heard
            shares[range(len(path)), PHONEMES[list(path)]] += weight
            total += weight
    return total, shares


@given(st.integers(0, 10**6), st.integers(1, 6))
def test_the_sums_are_those_of_every_path_one_by_one(seed, frames):
    rng = np.random.default_rng(seed)
    links = rng.random((3, 3)) * (rng.random((3, 3)) < 0.7) * (1 - np.eye(3))
    graph = links, np.array([1.0, rng.integers(2), 0]), np.array([0, rng.integers(2), 1.0])
    chances = rng.random((frames, 4))
    total, shares = every_path(chances, *graph)
    found, used = occupancy(chances, PHONEMES, *graph)
    np.testing.assert_allclose(np.exp(found), total)
    np.testing.assert_allclose(used * total, shares, atol=1e-12)
