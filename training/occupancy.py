"""Sums over all the paths through a graph of phonemes."""

import numba
import numpy as np
from numpy.typing import NDArray

from slukh.units import Ints

Doubles = NDArray[np.float64]


@numba.njit(cache=True, nogil=True)
def occupancy(
    chances: Doubles, phonemes: Ints, links: Doubles, firsts: Doubles, lasts: Doubles
) -> tuple[float, Doubles]:
    """The log of the sum over all paths, and each phoneme's share of each frame in them.

    This is forward-backward over nodes that last two frames or more, but for the first and last.
    """
    frames, nodes = len(chances), len(phonemes)
    sources, targets = np.nonzero(links)
    weights = links.ravel()[sources * nodes + targets]
    shares, total = np.zeros(chances.shape), 0.0
    # A node's first frame, and any later one.
    reached = np.zeros((frames, 2, nodes))
    reached[0] = firsts
    for frame in range(frames):
        now = reached[frame]
        if frame:
            entered, held = reached[frame - 1, 0], reached[frame - 1, 1]
            now[1] = entered + held
            for link in range(len(sources)):
                now[0, targets[link]] += held[sources[link]] * weights[link]
        now *= chances[frame][phonemes]
        total += np.log(now.sum())
        now /= now.sum()
    ended = (reached[-1] * lasts).sum()
    if ended == 0:
        return -np.inf, shares

    onward = np.zeros((2, nodes)) + lasts
    for frame in range(frames - 1, -1, -1):
        through = (reached[frame] * onward).sum(axis=0)
        through /= through.sum()
        for node in range(nodes):
            shares[frame, phonemes[node]] += through[node]
        later = onward * chances[frame][phonemes]
        onward[:] = later[1]
        for link in range(len(sources)):
            onward[1, sources[link]] += later[0, targets[link]] * weights[link]
        onward /= onward.max()
    return total + np.log(ended), shares
