"""Phoneme templates in one feature system, and how near a frame is to them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from slukh.russian.phonemes import PHONEMES
from slukh.units import Floats, Ints

# With fewer frames than this, a phoneme keeps the templates that it had.
FEWEST_FRAMES = 8
FRAMES_PER_TEMPLATE = 8
MOST_FRAMES = 4_000
_ROUNDS = 12


@dataclass(frozen=True)
class Templates:
    """The cluster centres of each phoneme in one feature system, and their whitening."""

    whitening: Floats
    """(features, features): makes the spread of a phoneme's frames round and of unit size."""
    centres: Floats
    """(phonemes, templates, features), after whitening."""

    def distances(self, vectors: Floats) -> Floats:
        """Half the squared distance to each phoneme's nearest template; -> (frames, phonemes)."""
        # By template and then by phoneme, since numpy is slow to reduce a short last axis.
        centres = self.centres.swapaxes(0, 1).reshape(-1, self.centres.shape[2])
        apart = _half_squared_distances(vectors @ self.whitening, centres)
        nearest: Floats = apart.reshape(len(vectors), -1, len(self.centres)).min(axis=1)
        return nearest

    def likeness(self, vectors: Floats, farthest: float) -> Floats:
        """Each phoneme's likelihood relative to the frame's nearest; -> (frames, phonemes).

        It is 1 for the nearest, and never under exp(-farthest).
        """
        distances = self.distances(vectors)
        behind = distances - distances.min(axis=1, keepdims=True)
        likeness: Floats = np.exp(-np.minimum(behind, farthest))
        return likeness


def learn_templates(
    vectors: Floats, labels: Ints, count: int, fallback: Templates | None = None
) -> Templates:
    """Cluster each phoneme's frames into at most `count` templates, by k-means."""
    rng = np.random.default_rng(0)
    groups = [rng.permutation(vectors[labels == p])[:MOST_FRAMES] for p in range(len(PHONEMES))]
    covariance = np.cov(np.concatenate([g - g.mean(axis=0) for g in groups if len(g)]).T)
    covariance += 1e-4 * np.diag(covariance.diagonal() + 1e-6)
    whitening = np.linalg.cholesky(np.linalg.inv(covariance)).astype(np.float32)
    centres = []
    for phoneme, frames in enumerate(groups):
        if fallback is not None and len(frames) < FEWEST_FRAMES:
            found = fallback.centres[phoneme] @ np.linalg.inv(fallback.whitening) @ whitening
        else:
            found = _k_means(frames @ whitening, min(count, -(-len(frames) // FRAMES_PER_TEMPLATE)))
        centres.append(np.resize(found, (count, vectors.shape[1])))
    return Templates(whitening, np.array(centres, np.float32))


def to_arrays(systems: Mapping[str, Templates]) -> dict[str, Floats]:
    """Several systems' templates as arrays to store, named `system.field`."""
    return {f"{name}.{part}": a for name, one in systems.items() for part, a in vars(one).items()}


def from_arrays(arrays: Mapping[str, Floats], name: str) -> Templates:
    """The templates of the system `name`, from the arrays that `to_arrays` gave."""
    return Templates(arrays[f"{name}.whitening"], arrays[f"{name}.centres"])


def _k_means(points: Floats, count: int) -> Floats:
    """The k-means centres of some points, which come shuffled, so the first are a fair start."""
    centres = points[:count].copy()
    for _ in range(_ROUNDS):
        nearest = _half_squared_distances(points, centres).argmin(axis=1)
        for index in np.unique(nearest):
            centres[index] = points[nearest == index].mean(axis=0)
    return centres


def _half_squared_distances(points: Floats, centres: Floats) -> Floats:
    halved: Floats = points @ -centres.T
    halved += (centres**2).sum(axis=1) / 2
    halved += (points**2).sum(axis=1, keepdims=True) / 2
    return halved
