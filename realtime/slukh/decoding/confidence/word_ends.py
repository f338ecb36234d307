"""Whether a command's last word ends where its free text is taken to begin.

«сообщение» begins with all the sounds of «сообщи», and no phoneme tells it from «сообщи» and some
text. Only a model of the language can, so an attention model hears the two together.
"""

from collections.abc import Sequence

import numpy as np

from slukh.acoustics.attention import AttentionModel, Memory
from slukh.decoding.confidence.attention_features import SPARE_TOKENS
from slukh.russian.morphology import is_known
from slukh.russian.pronunciation import pronounce

# A word's gap is how far, in log units, the decoder's own choice leads it and its end. A rare word
# has this much by chance.
USUAL_GAP = 3.0
# The log odds lost for each unit of gap: past the usual, and if a longer real word was written.
GAP_WEIGHT, LONGER_WORD_WEIGHT = 0.35, 1.5


def run_on_penalty(model: AttentionModel, memory: Memory, words: Sequence[str]) -> float:
    """The log odds to take off a phrase that begins with these words, in their plain spelling."""
    tokens, forced = model.tokens, model.score(memory, " ".join(words))
    before = tokens.encode(" ".join(words[:-1]))
    ends = np.logaddexp.reduce(forced.log_probabilities[-1, tokens.after_a_word])
    gap = float(forced.gaps[len(before) : -1].sum() - ends)
    if gap * LONGER_WORD_WEIGHT < 1:
        return 0.0
    written = model.transcribe(memory, len(forced.tokens) + SPARE_TOKENS, begun=before).text.split()
    other = next(iter(written[len(words) - 1 :]), words[-1])
    if is_known(other) and len(pronounce(other)[0]) > len(pronounce(words[-1])[0]):
        return LONGER_WORD_WEIGHT * gap
    return GAP_WEIGHT * max(gap - USUAL_GAP, 0)
