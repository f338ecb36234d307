"""The vote of three feature systems: Nitsenko and Shelepov 2004, §7.

In the paper each system goes by its template distance alone. That needs the speaker's own
templates, so here each adds its distance to the encoder's score.
"""

from collections import Counter

import numpy as np

from slukh.acoustics.features import extract_features
from slukh.acoustics.spectrum import SPECTRA_PER_FRAME
from slukh.acoustics.templates import Templates
from slukh.decoding.search.nbest import Candidate
from slukh.units import Floats

# No frame counts more than this against a phoneme: templates know few voices and no room.
FARTHEST = 6.0
# Times the templates' weight, in log units. They do not make up such a lead, and are not asked.
CLEAR_LEAD = 40.0


def ballots(
    candidates: list[Candidate],
    members: Floats,
    spectra: Floats,
    systems: dict[str, Templates],
    weight: float,
) -> dict[str, int]:
    """The index of the candidate that each system chooses. One with no close runner-up wins."""
    if len(candidates) == 1 or candidates[0].score - candidates[1].score > weight * CLEAR_LEAD:
        return dict.fromkeys(systems, 0)
    scores = np.array([candidate.score for candidate in candidates])
    allowed = members.T[np.array([candidate.path for candidate in candidates])]
    choices = {}
    for name, vectors in extract_features(spectra[::SPECTRA_PER_FRAME]).items():
        nearest = (allowed * systems[name].likeness(vectors, FARTHEST)).max(axis=2)
        choices[name] = int(np.argmax(scores + weight * np.log(nearest).sum(axis=1)))
    return choices


def majority(choices: dict[str, int]) -> int | None:
    """The index of the candidate that most systems chose; None if there is no majority."""
    choice, votes = Counter(choices.values()).most_common(1)[0]
    return choice if 2 * votes > len(choices) else None
