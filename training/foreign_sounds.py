"""Reads a text in another language as the Russian phonemes that its sounds may be heard as."""

import re
import subprocess
import unicodedata

from slukh.russian.phonemes import PAIRED_BY_SOFTNESS, PHONEMES
from slukh.russian.pronunciation import Pronunciation, Sound

_VOWELS = {
    "aɐɑ": "А а ъ",
    "æ": "А Э а э",
    "eɛ": "Э э ь",
    "i": "И и ь",
    "ɪ": "И и ь Ы ы э",
    "ɨɯ": "Ы ы ъ",
    "oɔɒ": "О",
    "uʊ": "У у",
    "əɤʌ": "ъ а ы Ы э",
    "y": "У у И и",
    "øœ": "О Э э ъ",
}
_CONSONANTS = {
    **dict(zip("pbtdkɡgfvszmnrɾŋɱɫʋ", "пбтдкггфвсзмнррнмлв", strict=True)),
    "l": "л л'",
    "ɭ": "л'",
    "ʎ": "л' й",
    "ɲ": "н'",
    "c": "т' к'",
    "ɟ": "д' г'",
    "ʃ": "ш щ",
    "ʂ": "ш",
    "ɕ": "щ с'",
    "ʒ": "ж",
    "ʐ": "ж",
    "ʑ": "ж з'",
    "ʧ": "ч",
    "ʦ": "ц",
    "j": "й",
    "ʝ": "й ж",
    "x": "х",
    "ç": "х",
    "h": "х г",
    "ɦ": "г х",
    "ɣ": "г х",
    "θ": "с ф т",
    "ð": "д з",
    "β": "б в",
    "w": "у У в л",
    "ʁ": "р х г",
    "ř": "р р' ж ш",
}
_SOUNDS = {
    symbol: tuple(phonemes.split())
    for symbols, phonemes in (_VOWELS | _CONSONANTS).items()
    for symbol in symbols
}
_DIGRAPHS = {"tʃ": "ʧ", "tɕ": "ʧ", "ts": "ʦ", "r̝": "ř"}
_FRONT = "iɪeɛjyʲ"
_IGNORED = re.compile("[ˈˌːˑ_.ʰʔ\u0300-\u036f-]")
_TILDE = "\u0303"


def read_aloud(texts: list[str], language: str) -> list[list[Pronunciation] | None]:
    """The words of each text, by espeak-ng's rules; None if a sound has no Russian kin."""
    # Punctuation and long lines would each give more than one line of output.
    lines = [" ".join(re.findall(r"[\w'’]+", text.lower())[:30]) or "a" for text in texts]
    command = ["espeak-ng", "-q", "--ipa", "--sep=_", "-v", language]
    run = subprocess.run(
        command, input="\n".join(lines) + "\n", capture_output=True, check=True, encoding="utf-8"
    )
    readings = run.stdout.strip("\n").split("\n")
    if len(readings) != len(texts):
        raise RuntimeError(f"espeak-ng read {len(texts)} lines as {len(readings)}")
    return [_words(reading) for reading in readings]


def _words(reading: str) -> list[Pronunciation] | None:
    for written, symbol in _DIGRAPHS.items():
        reading = reading.replace(written, symbol)
    words = []
    for word in reading.split():
        nasal = unicodedata.normalize("NFD", word).replace("c\u0327", "ç").replace("r\u030c", "ř")
        symbols = re.sub(r"(.)\1+", r"\1", _IGNORED.sub("", nasal.replace(_TILDE, "~")))
        if not set(symbols) <= {*_SOUNDS, "ʲ", "~"}:
            return None
        pairs = zip(symbols, f"{symbols[1:]} ", strict=False)
        words.append(tuple(_sound(*pair) for pair in pairs if pair[0] in _SOUNDS))
    return [word for word in words if word] or None


def _sound(symbol: str, following: str) -> Sound:
    sound = _SOUNDS[symbol]
    if following == "~":
        return (*sound, "О", "А", "н")
    if following == "j" or following in _FRONT:
        soft = [p + "'" for p in sound if p in PAIRED_BY_SOFTNESS and p + "'" in PHONEMES]
        return tuple(dict.fromkeys((*sound, *soft)))
    # Before a back vowel, a glide such as the і of «ai» may be heard as й.
    return (*sound, "й") if symbol == "ɪ" else sound
