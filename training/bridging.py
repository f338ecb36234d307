"""The linear map from a new encoder's states to a released one's, for speakers' corrections."""

import logging

import numpy as np

from slukh.acoustics.encoder import Encoder
from slukh.units import Floats
from training.distortion import Backgrounds
from training.examples import Corpus, batch

BATCH_S = 24
RIDGE = 1e-3

log = logging.getLogger(__name__)


def bridge(
    new: Encoder, old: Encoder, corpora: list[Corpus], backgrounds: Backgrounds, batches: int
) -> Floats:
    """The least-squares map from the new encoder's states to the old one's; (new, old) widths.

    The examples have no other talker, as the old encoder may take one for the speaker.
    """
    rng = np.random.default_rng(0)
    drawn = [batch(corpora, backgrounds, BATCH_S, rng, talker_share=0) for _ in range(batches)]
    ours, theirs = (
        np.concatenate([encoder.encode(one)[1] for some in drawn for one in some.inputs], dtype="d")
        for encoder in (new, old)
    )
    spread = ours.T @ ours
    ridge = RIDGE * spread.diagonal().mean() * np.eye(len(spread))
    found = np.linalg.solve(spread + ridge, ours.T @ theirs)
    left = (theirs - ours @ found).var(axis=0).sum() / theirs.var(axis=0).sum()
    log.info("the bridge explains %.1f%% of the released states", 100 * (1 - left))
    return np.asarray(found, np.float32)
