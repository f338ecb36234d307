"""The language model's prior: how its score changes the confidence in a phrase."""

from dataclasses import dataclass

MOST_PRIOR = 2.0
# Other talk passes for dictation a few words at a time, and seldom for a lone letter.
REMARK_WORDS, LETTER_SOUNDS = 3, 3


@dataclass(frozen=True)
class Prior:
    """What a language model adds to the log odds that a phrase was said, and not other Russian."""

    bias: float = 0.0
    a_cost: float = 0.0
    a_word: float = 0.0
    a_sound: float = 0.0
    a_letter: float = 0.0
    a_remark: float = 0.0

    def log_odds(self, cost: float, words: int, sounds: int) -> float:
        """The log odds to add for a phrase, from its cost and its counts of words and sounds.

        They are at most `MOST_PRIOR`: however likely the words, that does not prove that each was
        heard rightly.
        """
        odds = self.bias + self.a_cost * cost + self.a_word * words + self.a_sound * sounds
        if words <= REMARK_WORDS:
            odds += self.a_remark if sounds > LETTER_SOUNDS else self.a_letter
        return min(odds, MOST_PRIOR)


FLAT = Prior()
