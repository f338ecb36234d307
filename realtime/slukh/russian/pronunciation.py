"""Spelling to sound, by rule.

There is no stress dictionary: a word without a stress mark is pronounced once for each vowel that
could carry the stress, and a stressed е may be ё.
"""

from dataclasses import dataclass
from functools import cache

from slukh.russian.phonemes import PAIRED_BY_SOFTNESS
from slukh.russian.spelling import STRESS_MARK, VOWEL_LETTERS, respell

Sound = tuple[str, ...]
"""The phonemes that may be heard at one place in a word, the usual one first."""
Pronunciation = tuple[Sound, ...]

ANY_WORD = "*"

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
    stressed: Sound
    unstressed: Sound
    marked: bool
    may_be_yo: bool


def pronounce(word: str, *, before: str | None = None) -> tuple[Pronunciation, ...]:
    """Every way to say a lower-case Cyrillic word. All have the same consonants and length.

    `before` is the next word, or `ANY_WORD`; it may voice this one's last consonant.
    """
    segments = _segments(respell(word), _final_voicing(word, before))
    vowels = {place: s for place, s in enumerate(segments) if isinstance(s, _Vowel)}
    marked = {place: vowel for place, vowel in vowels.items() if vowel.marked}
    base = [s.unstressed if isinstance(s, _Vowel) else s for s in segments]
    for place, vowel in marked.items():
        base[place] = vowel.stressed
    if marked or not vowels:
        return (tuple(base),)
    ways = [tuple(base)] if before and word in CLITICS else []
    for place, vowel in vowels.items():
        sound = (*vowel.stressed, "О") if vowel.may_be_yo else vowel.stressed
        ways.append((*base[:place], sound, *base[place + 1 :]))
    return tuple(ways)


def depends_on_next(word: str) -> bool:
    """Whether it may be said otherwise before another word."""
    return word in CLITICS or word.rstrip("ъь")[-1:] in _OBSTRUENTS


def write(pronunciation: Pronunciation) -> str:
    """The usual phoneme of each sound, as text."""
    return "".join(sound[0] for sound in pronunciation)


def _final_voicing(word: str, following: str | None) -> str:
    if following is None or following == ANY_WORD:
        return "either" if following else "voiceless"
    voicing = "own"
    for letter in reversed(following):
        voicing = voicing if letter in "ъь" else _voicing_before(letter, voicing)
    # A preposition is one word with the next: «из окна» keeps its з, but «раз окно» does not.
    return "voiceless" if voicing == "own" and word not in CLITICS else voicing


def _segments(word: str, voicing: str) -> list[Sound | _Vowel]:
    """Read from the end, because a consonant takes its voice and softness from what follows."""
    letters = word.replace(STRESS_MARK, "")
    marks = [place for place, letter in enumerate(word) if letter == STRESS_MARK]
    stressed = {place - count - 1 for count, place in enumerate(marks)}
    segments: list[Sound | _Vowel] = []
    before_soft = False
    for place in reversed(range(len(letters))):
        letter, previous, rest = letters[place], letters[place - 1 : place], letters[place + 1 :]
        if letter in VOWEL_LETTERS:
            marked = place in stressed or (letter == "ё" and not marks)
            segments += _vowel(previous, letter, marked, not rest, before_soft)
            voicing, before_soft = "own", False
        elif letter not in "ъь":
            sound = _consonant(letter, rest[:1], len(rest) > 1, voicing, before_soft)
            if previous + letter + rest == "сть":
                # It is often not released, and the с goes on: «шесь», «радось».
                sound += _SOFT_S
            if previous + letter + rest in {"ий", "ый"}:
                sound += _FADED_GLIDE
            if not _merges(sound, segments):
                segments.append(sound)
            before_soft = sound[0].endswith("'") or letter in "чщ"
            voicing = _voicing_before(letter, voicing)
    return segments[::-1]


def _merges(sound: Sound, later: list[Sound | _Vowel]) -> bool:
    """A doubled consonant is one long sound."""
    return bool(later) and isinstance(later[-1], tuple) and later[-1][0][0] == sound[0][0]


def _voicing_before(letter: str, voicing: str) -> str:
    """What a consonant, itself under `voicing`, does to the consonant before it."""
    if letter == "в":
        return voicing
    if letter in _DEVOICED or letter in _VOICELESS:
        return voicing if voicing != "own" else "voiced" if letter in _DEVOICED else "voiceless"
    return "own"


@cache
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


@cache
def _vowel(
    previous: str, letter: str, marked: bool, last: bool, before_soft: bool
) -> tuple[Sound | _Vowel, ...]:
    """The vowel and, after it because the word is read backwards, the й that opens it."""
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
    vowel = _Vowel(stressed, unstressed, marked, may_be_yo=letter == "е")
    return (vowel, _GLIDE) if glide else (vowel,)
