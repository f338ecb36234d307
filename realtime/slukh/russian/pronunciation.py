"""Grapheme-to-phoneme conversion for Russian, by rule.

There is no stress dictionary: a word without a stress mark is pronounced once for each vowel that
could carry the stress, and a stressed е may be ё.
"""

import re
from dataclasses import dataclass
from functools import lru_cache

from slukh.russian.phonemes import PAIRED_BY_SOFTNESS
from slukh.russian.spelling import STRESS_MARK, VOWEL_LETTERS, plain_spelling, respell

Sound = tuple[str, ...]
"""The phonemes that may be heard at one place in a word, the usual one first."""
Pronunciation = tuple[Sound, ...]

ANY_WORD = "*"

_SYLLABLE = re.compile(rf"[^{VOWEL_LETTERS}]*[{VOWEL_LETTERS}]\{STRESS_MARK}*")
_DEVOICED = dict(zip("бвгдзж", "пфктсш", strict=True))
_VOICED = {voiceless: voiced for voiced, voiceless in _DEVOICED.items()}
_VOICELESS = set("пфктсшхцчщ")
_OBSTRUENTS = _VOICELESS | _DEVOICED.keys()
_SOFTENING = set("еёиюяь")
_ALWAYS_HARD = set("жшц")
_ALWAYS_SOFT = set("чщй")
# These stay hard before е in many loans (тест, модем), and soften before soft consonants (снег).
_DENTALS = set("дтзсн")
# Before a vowel, й is often no more than that vowel's beginning.
_GLIDE = ("й", "ь", "и")
# In the ending of «синий» and «белый» it is often no more than the vowel's end.
_FADED_GLIDE = ("и", "ь", "ы", "э")
# In many voices a soft с is all but щ.
_SOFT_S = ("с'", "щ")

# Words that lean on their neighbour and usually have no stress of their own.
CLITICS = frozenset(
    "а без бы в во да для до же за и из изо ко ли либо на над не ни но о об обо от ото перед по "  # noqa: SIM905
    "под при про со то у через что чтобы".split()
)

# Letter -> (stressed, unstressed), after a hard consonant or none and after a soft one.
_AFTER_HARD: dict[str, tuple[Sound, Sound]] = {
    "а": (("А", "а"), ("а", "ъ", "А")),
    "о": (("О",), ("а", "ъ")),
    "у": (("У", "у"), ("у", "У")),
    "э": (("Э", "э"), ("э", "ы", "ъ", "и")),
    "и": (("И", "и"), ("и", "ь", "ы", "И")),
    "ы": (("Ы", "ы"), ("ы", "ъ", "и", "Ы")),
}
_AFTER_SOFT = {
    **_AFTER_HARD,
    "а": (("А", "а"), ("ь", "и", "а", "ъ", "э")),
    "э": (("Э", "э"), ("и", "ь", "э")),
    "и": (("И", "и"), ("и", "ь", "И")),
}
_PLAIN_VOWEL = dict(zip("яёюе", "аоуэ", strict=True))


@dataclass(frozen=True, slots=True)
class _Vowel:
    sound: Sound
    if_stressed: Sound | None
    """Its sound under stress; None if it is marked as stressed, and `sound` is then that."""
    opening: tuple[Sound, ...]
    """Any й before it."""


def pronounce(word: str, *, before: str | None = None) -> tuple[Pronunciation, ...]:
    """Every way to say a lower-case Cyrillic word. All have the same consonants and length.

    `before` is the next word, or `ANY_WORD`; it may voice this one's last consonant.
    """
    base, changes = ways_of(word, before)
    return tuple((*base[:place], sound, *base[place + 1 :]) for place, sound in changes) or ((),)


def with_any_stress(word: str, *, before: str | None = None) -> tuple[Pronunciation, ...]:
    """The way to say a word with a stress mark, and those with the stress on its other vowels."""
    marked = sum(letter in VOWEL_LETTERS for letter in word.partition(STRESS_MARK)[0])
    free = pronounce(word.replace(STRESS_MARK, ""), before=before)
    return (*free[: marked - 1], *pronounce(word, before=before), *free[marked:])


def ways_of(word: str, before: str | None) -> tuple[Pronunciation, list[tuple[int, Sound]]]:
    """What `pronounce` gives, in short: one base, and the (index, sound) that each way changes."""
    base, stresses = _sounds(respell(word), _final_voicing(word, before))
    as_it_is = [(0, sound) for sound in base[:1]]
    if stresses is None:
        return base, as_it_is
    return base, as_it_is + stresses if before and word in CLITICS else stresses


def depends_on_next(word: str) -> bool:
    """Whether a word may be said otherwise before another: a clitic, or by its last consonant."""
    return word in CLITICS or word.rstrip("ъь")[-1:] in _OBSTRUENTS


def write(pronunciation: Pronunciation) -> str:
    """The usual phoneme of each sound, as text."""
    return "".join(sound[0] for sound in pronunciation)


@lru_cache(maxsize=4_096)
def sound_of(word: str) -> str:
    """A phoneme string that is the same for words that sound alike but for their stress."""
    return write(pronounce(plain_spelling(word))[0])


def _final_voicing(word: str, following: str | None) -> str:
    if following is None or following == ANY_WORD:
        return "either" if following else "voiceless"
    voicing = "own"
    for letter in reversed(following):
        voicing = voicing if letter in "ъь" else _voicing_before(letter, voicing)
    # A preposition is one word with the next: «из окна» keeps its з, but «раз окно» does not.
    return "voiceless" if voicing == "own" and word not in CLITICS else voicing


def _sounds(word: str, voicing: str) -> tuple[Pronunciation, list[tuple[int, Sound]] | None]:
    """A word's sounds, and each vowel's index and sound under stress; None if the stress is known.

    It is read from the end, because a sound takes its voice and softness from what follows. Nothing
    but softness passes back through a vowel, so each syllable is worked out once for all.
    """
    syllables, has_marks = _SYLLABLE.findall(word), STRESS_MARK in word
    end = word[len("".join(syllables)) :]
    ending, before_soft = _consonants(end, "", voicing)
    if end == "й" and word.replace(STRESS_MARK, "").endswith(("ий", "ый")):
        ending = (ending[0] + _FADED_GLIDE,)
    backwards, vowels, last = ending, [], not end
    for syllable in reversed(syllables):
        sounds, if_stressed, before_soft = _syllable(syllable, has_marks, last, before_soft)
        vowels.append((len(backwards), if_stressed))
        backwards += sounds
        last = False
    stresses = [(len(backwards) - 1 - place, sound) for place, sound in vowels[::-1] if sound]
    return backwards[::-1], stresses if vowels and len(stresses) == len(vowels) else None


@lru_cache(maxsize=20_000)
def _syllable(
    syllable: str, has_marks: bool, last: bool, before_soft: bool
) -> tuple[tuple[Sound, ...], Sound | None, bool]:
    """A syllable's sounds from the vowel back, that vowel stressed, and whether it begins soft."""
    letters = syllable.rstrip(STRESS_MARK)
    onset, letter = letters[:-1], letters[-1]
    marked = letters != syllable or (letter == "ё" and not has_marks)
    vowel = _vowel(onset[-1:], letter, marked, last, before_soft)
    sounds, is_soft = _consonants(onset, letter, "own")
    is_doubled = vowel.opening and sounds and sounds[0][0] == _GLIDE[0]
    return (vowel.sound, *vowel.opening, *sounds[bool(is_doubled) :]), vowel.if_stressed, is_soft


@lru_cache(maxsize=5_000)
def _consonants(letters: str, vowel: str, voicing: str) -> tuple[tuple[Sound, ...], bool]:
    """The sounds of a run of consonants, the last first, and whether the run begins soft.

    The letters stand before `vowel`, or before the end of the word if that is empty.
    """
    sounds, before_soft = list[Sound](), False
    for place, letter in reversed(list(enumerate(letters))):
        if letter in "ъь":
            continue
        rest = letters[place + 1 :] + vowel
        sound = _consonant(letter, rest[:1], len(rest) > 1, voicing, before_soft)
        if letter + rest == "ть" and letters.endswith("сть"):
            # It is often not released, and the с goes on: «шесь», «радось».
            sound += _SOFT_S
        # A doubled consonant is one long sound.
        if not sounds or sounds[-1][0][0] != sound[0][0]:
            sounds.append(sound)
        before_soft = sound[0].endswith("'") or letter in "чщ"
        voicing = _voicing_before(letter, voicing)
    return tuple(sounds), before_soft


def _voicing_before(letter: str, voicing: str) -> str:
    """What a consonant, itself under `voicing`, does to the consonant before it."""
    if letter == "в":
        return voicing
    if letter in _DEVOICED or letter in _VOICELESS:
        return voicing if voicing != "own" else "voiced" if letter in _DEVOICED else "voiceless"
    return "own"


def _consonant(letter: str, after: str, inner: bool, voicing: str, before_soft: bool) -> Sound:
    voiceless, voiced = _DEVOICED.get(letter, letter), _VOICED.get(letter, letter)
    choices = {
        "own": [letter],
        "voiceless": [voiceless],
        "voiced": [voiced],
        "either": [voiceless, voiced],
    }[voicing]
    if letter not in PAIRED_BY_SOFTNESS:
        marks = [""]
    elif after in _SOFTENING:
        loan = after == "е" and letter in {*_DENTALS, "р"}
        weak = after == "ь" and inner and letter != "л"
        marks = ["'", ""] if loan or weak else ["'"]
    else:
        marks = ["", "'"] if before_soft and letter in _DENTALS else [""]
    sound = tuple(dict.fromkeys(choice + mark for mark in marks for choice in choices))
    return sound + _SOFT_S[1:] if _SOFT_S[0] in sound else sound


def _vowel(previous: str, letter: str, marked: bool, last: bool, before_soft: bool) -> _Vowel:
    opens = previous == "" or previous in VOWEL_LETTERS + "ъь"
    glide = (letter in _PLAIN_VOWEL and opens) or (letter == "и" and previous == "ь")
    plain = _PLAIN_VOWEL.get(letter, letter)
    if previous in _ALWAYS_HARD:
        stressed, unstressed = _AFTER_HARD["ы" if plain == "и" else plain]
    elif glide or previous in _ALWAYS_SOFT or (letter in _SOFTENING and not opens):
        stressed, unstressed = _AFTER_SOFT[plain]
        if plain == "а" and before_soft:
            # Between soft consonants it moves forward, most of the way to э: пять, часть.
            stressed += ("Э",)
    else:
        stressed, unstressed = _AFTER_HARD[plain]
    if last and (letter != "о" or opens):
        # A last vowel is drawn out, and keeps its colour: поле, радио.
        unstressed = tuple(dict.fromkeys(unstressed + stressed))
    if last and letter == "е" and (glide or previous in _ALWAYS_HARD):
        # In these endings it is said as in «наша» and «новая»: больше, сердце, новое.
        unstressed = tuple(dict.fromkeys((*unstressed, "ъ", "а")))
    or_yo = (*stressed, "О") if letter == "е" else stressed
    opening = (_GLIDE,) if glide else ()
    return _Vowel(stressed, None, opening) if marked else _Vowel(unstressed, or_yo, opening)
