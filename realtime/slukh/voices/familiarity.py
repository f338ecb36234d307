"""What the commands that have fired in a stream show of their speaker: the voice, and its level."""

from collections import deque

from slukh.acoustics.attunement import Attunement, Example
from slukh.acoustics.evidence import Evidence

# In noise the encoder's errors are not the speaker's, and learning them turns noise into words.
CLEAR_DB = 26.0
# The usual level is the second lowest of the last few, so two commands from further away set it.
FEWEST_LEVELS, MOST_LEVELS = 3, 5
# Speech this far under the usual level begins to be doubted, and this far is doubted the most.
FAINT_DB = (3.0, 7.0)
# In log odds. A clear command still fires from across the room.
MOST_DOUBT = 2.0


class Familiarity:
    """For one stream, and one thread at a time. Nothing of it is stored."""

    def __init__(self) -> None:
        self.attunement = Attunement()
        self._levels_db: deque[float] = deque(maxlen=MOST_LEVELS)

    def learn(self, example: Example) -> None:
        self._levels_db.append(example.heard.level_db())
        if example.heard.clarity_db() >= CLEAR_DB:
            self.attunement.learn(example)

    def forget(self) -> None:
        self.attunement.forget()
        self._levels_db.clear()

    def doubt(self, heard: Evidence) -> float:
        """The log odds to take off speech that is fainter than the user's, as a television is."""
        if len(self._levels_db) < FEWEST_LEVELS:
            return 0.0
        under, (near, far) = sorted(self._levels_db)[1] - heard.level_db(), FAINT_DB
        return MOST_DOUBT * min(max((under - near) / (far - near), 0), 1)
