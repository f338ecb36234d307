"""A transcript's words as they were said, without the punctuation and capitals of a sentence."""

import re

from slukh.russian.morphology import is_proper_name

# Letters and digits, with the signs that may stand inside one word, as in «кто-то» and «10:30».
_WORD = re.compile(r"[^\W_]+(?:(?:[-'’]|(?<=\d)[.,:](?=\d))[^\W_]+)*%?")
# What Whisper writes of a sound: «[музыка]», «(смеётся)», «*стук*».
_REMARK = re.compile(r"\[[^]]*]|\([^)]*\)|\*[^*]*\*")
LONGEST_ABBREVIATION = 4


def spoken_words(transcript: str) -> list[str]:
    """The words of a transcript. Only an abbreviation, or a name after the first, has capitals."""
    words = _WORD.findall(_REMARK.sub(" ", transcript))
    is_shouted = transcript.isupper() and len(words) > 1
    return [
        word if not is_shouted and _keeps_capitals(word, is_first=not place) else word.lower()
        for place, word in enumerate(words)
    ]


def between_words(transcript: str) -> list[str]:
    """What a transcript has before, between and after its `spoken_words`: spaces and signs."""
    return _WORD.split(_REMARK.sub(" ", transcript))


def _keeps_capitals(word: str, *, is_first: bool) -> bool:
    if word.isupper():
        return 1 < len(word) <= LONGEST_ABBREVIATION
    return word.istitle() and not is_first and (word.isascii() or is_proper_name(word, 0.0))
