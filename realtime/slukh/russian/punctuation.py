"""The names by which punctuation is dictated."""

from collections.abc import Sequence

SIGNS = {
    "точка": ".",
    "запятая": ",",
    "вопросительный знак": "?",
    "знак вопроса": "?",
    "восклицательный знак": "!",
    "двоеточие": ":",
    "точка с запятой": ";",
    "многоточие": "…",
    "тире": "—",
    "дефис": "-",
    "открыть скобку": "(",
    "закрыть скобку": ")",
    "открыть кавычки": "«",
    "закрыть кавычки": "»",
    "новая строка": "\n",
    "с новой строки": "\n",
    "новый абзац": "\n\n",
}
# Set phrases that only begin like a sign's name.
_NO_SIGNS = {f"точка {word}" for word in ("зрения", "опоры", "доступа", "отсчета", "кипения")}
_LONGEST = max(len(name.split()) for name in SIGNS)


def sign_at(words: Sequence[str], place: int) -> tuple[str, int] | None:
    """The sign that some plainly spelled words name at a place, and how many words that takes."""
    for count in range(min(_LONGEST, len(words) - place), 0, -1):
        if (name := " ".join(words[place : place + count])) in _NO_SIGNS:
            return None
        if name in SIGNS:
            return SIGNS[name], count
    return None
