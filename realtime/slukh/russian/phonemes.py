"""The phoneme inventory, in the notation of Russian phonetics.

A capital is a stressed vowel, ъ and ь are the reduced vowels, and an apostrophe marks a soft
consonant. The order of `PHONEMES` is the order of the encoder's outputs.
"""

SILENCE = "_"
STRESSED_VOWELS = ("А", "О", "У", "Э", "И", "Ы")
VOWELS = (*STRESSED_VOWELS, "а", "у", "э", "и", "ы", "ъ", "ь")
PAIRED_BY_SOFTNESS = "бвгдзклмнпрстф"
CONSONANTS = (*(letter + mark for letter in PAIRED_BY_SOFTNESS for mark in ("", "'")), *"жйхцчшщ")
PHONEMES = (SILENCE, *VOWELS, *CONSONANTS)
INDEX = {phoneme: index for index, phoneme in enumerate(PHONEMES)}
SILENCE_INDEX = INDEX[SILENCE]
