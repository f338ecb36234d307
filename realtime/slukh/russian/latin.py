"""A Russian reading for words and abbreviations in Latin script. It is a guess at English."""

import re
from string import ascii_lowercase

_ENGLISH_NAMES = (
    "эй би си ди и эф джи эйч ай джей кей эл эм эн о+у пи кью ар эс ти ю ви да+блъю экс уа+й зе+д"
)
_LATIN_NAMES = "а бэ цэ дэ е эф гэ аш и жи ка эль эм эн о пэ ку эр эс тэ у вэ вэ икс и+грек зэт"
LETTER_NAMES = [
    dict(zip(ascii_lowercase, names.split(), strict=True))
    for names in (_ENGLISH_NAMES, _LATIN_NAMES)
]
"""Tables of the letters' English and Latin names.

Russians spell with both: PDF is «пи ди эф» or «пэ дэ эф».
"""
# Many keep «аш» among the English names: HDMI is «аш ди эм ай».
LETTER_NAMES.append(LETTER_NAMES[0] | {"h": "аш"})

# Words of the desktop that the rules below would get wrong, as Russians say them.
_KNOWN = {
    "android": "андро+ид",
    "backspace": "бэкспе+йс",
    "bluetooth": "блюту+с",
    "browser": "бра+узер",
    "chrome": "хром",
    "chromium": "хро+миум",
    "control": "контрол",
    "ctrl": "контрол",
    "delete": "дели+т",
    "down": "да+ун",
    "email": "име+йл",
    "esc": "эске+йп",
    "escape": "эске+йп",
    "excel": "эксе+ль",
    "explorer": "экспло+рер",
    "fi": "фай",
    "firefox": "фаерфокс",
    "github": "гитха+б",
    "gmail": "джиме+йл",
    "google": "гугл",
    "iphone": "айфо+н",
    "libreoffice": "либрео+фис",
    "microsoft": "майкрософт",
    "office": "о+фис",
    "ok": "оке+й",
    "one": "ван уа+н",
    "outlook": "аутлук",
    "power": "па+уэр",
    "powerpoint": "пауэрпо+йнт",
    "python": "пито+н па+йтон",
    "spotify": "спотифай",
    "studio": "сту+дио",
    "thunderbird": "тандербёрд",
    "ubuntu": "убу+нту",
    "up": "ап",
    "viber": "ва+йбер",
    "visual": "ви+жуал",
    "whatsapp": "ватса+п",
    "wi": "вай",
    "wifi": "вайфа+й",
    "windows": "ви+ндоус",
    "youtube": "юту+б ютью+б",
}

# Names of programs and words on buttons, which some also say as the rules below read them.
_ALSO = dict(
    pair.split(":")
    for pair in [
        "apply:эпла+й",
        "audacity:ауда+сити",
        "back:бэк",
        "box:бокс",
        "calculator:калькуля+тор",
        "cancel:ка+нсел",
        "close:кло+уз",
        "download:даунло+уд",
        "draw:дро",
        "files:файлз",
        "konsole:консо+ль",
        "keepassxc:кипа+с",
        "login:логи+н",
        "manager:ме+неджер",
        "mouse:ма+ус",
        "mousepad:мауспа+д",
        "music:мью+зик",
        "new:нью",
        "notepad:ноутпа+д",
        "open:о+упен",
        "player:пле+ер",
        "pycharm:пайча+рм",
        "rhythmbox:ритмбо+кс",
        "search:сёрч",
        "sign:сайн",
        "slack:слэк",
        "sublime:сабла+йм",
        "table:те+йбл",
        "transmission:трансми+шн",
        "view:вью",
        "viewer:вью+ер",
        "vim:вим",
        "virtualbox:виртуалбо+кс",
        "web:веб",
        "writer:ра+йтер",
        "xterm:иксте+рм",
        "yes:ес",
    ]
)

_SILENT_E = "(?=[b-df-hj-np-tvz]es?$)"
_SOUNDS = [
    *(("tion", "шн"), ("igh", "ай"), ("t?ch", "ч"), ("sh", "ш"), ("zh", "ж"), ("kh", "х")),
    *(("ph", "ф"), ("th", "т"), ("ck", "к"), ("qu", "кв"), ("wh", "в"), ("d?ge$", "дж")),
    *(("ee|ea", "и"), ("oo", "у"), ("a[iy]|ey", "ей"), ("o[iy]", "ой"), ("oa|ow", "оу")),
    *(("ou", "ау"), ("ew", "ью"), ("ya", "я"), ("yu", "ю"), ("yo", "ё"), ("ye", "е")),
    *((f"a{_SILENT_E}", "ей"), (f"[iy]{_SILENT_E}", "ай"), (f"u{_SILENT_E}", "ью")),
    *(("(?<=..[^aeiou])e(?=s?$)", ""), ("^e", "э"), ("c(?=[eiy])", "с"), ("j", "дж"), ("x", "кс")),
    *zip("abcdefghiklmnopqrstuvwyz", "абкдефгхиклмнопкрстуввиз", strict=True),
]
_PATTERN = re.compile("|".join(f"({pattern})" for pattern, _ in _SOUNDS))


def known_readings(word: str) -> list[str]:
    """The listed readings of a lower-case word, which replace those by rule; usually none."""
    return _KNOWN.get(word, "").split()


def other_readings(word: str) -> list[str]:
    """The listed readings of a lower-case word that are heard besides those by rule."""
    return _ALSO.get(word, "").split()


def is_hard_to_say(word: str) -> bool:
    """Whether it opens with three consonants that open no word, as hdmi and nvme do."""
    return bool(re.match("(?!s[cfhkpqt]|[cptwzk]h|tch)[^aeiouy]{3}", word))


def transliterate(word: str) -> str:
    """Read a lower-case word by the commonest rules of English spelling."""
    return _PATTERN.sub(lambda match: _SOUNDS[(match.lastindex or 1) - 1][1], word)
