import numpy as np
import pytest

from slukh.apps.doctor.checkup import judge_audio
from tests.recordings import RATE, STRANGER, hiss, join

SPEECH = join(1.0, STRANGER, 0.5, level=1e-4)


@pytest.mark.parametrize(
    ("samples", "troubles"),
    [
        (SPEECH, {}),
        (np.zeros(2 * RATE), {"level": "Unmute it"}),
        (np.zeros(0), {"level": "no audio"}),
        (SPEECH / 100, {"level": "Raise the gain"}),
        (np.clip(SPEECH * 30, -1, 1), {"clipping": "Lower the gain"}),
        (join(1.0, STRANGER, 0.5, level=0.025), {"noise": "nearer"}),
        (hiss(3), {"level": "no speech"}),
    ],
)
def test_each_fault_is_found_and_given_its_remedy(samples, troubles):
    found = {f.subject: f.text for f in judge_audio(samples, RATE) if f.grade != "ok"}
    assert found.keys() == troubles.keys()
    assert all(remedy in found[subject] for subject, remedy in troubles.items())
