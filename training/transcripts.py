"""Recordings in other languages whose text is known, and whose sounds are near to Russian ones."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from training.debian import package, prompts, stamps

STAMP_LANGUAGES = ("bg", "ca", "el", "es", "fr", "ro")
PROMPT_LANGUAGES = ("es", "fr", "it")
SYLLABLE_LANGUAGES = ("cs", "es", "fr", "hu", "it", "lt", "uk")


@dataclass(frozen=True)
class Transcript:
    """A recording's file, its language and its text."""

    language: str
    """As espeak-ng names it."""
    path: Path
    text: str


def transcripts(work: Path) -> dict[str, list[Transcript]]:
    """The transcribed recordings of each source, which is one language and mostly one voice."""
    found = {f"stamps-{code}": _stamps(work, code) for code in STAMP_LANGUAGES}
    found |= {f"prompts-{code}": _prompts(work, code) for code in PROMPT_LANGUAGES}
    found |= {f"syllables-{code}": _syllables(work, code) for code in SYLLABLE_LANGUAGES}
    found["fillets-cs"] = _fillets(work)
    return {name: list(rows) for name, rows in found.items()}


def _stamps(work: Path, code: str) -> Iterator[Transcript]:
    return (Transcript(code, *row) for row in stamps(code, work))


def _prompts(work: Path, code: str) -> Iterator[Transcript]:
    """Asterisk's prompts, except those with brackets, which hold remarks or describe a sound."""
    for path, said in prompts(code, work):
        if not re.search("[(<[]", said):
            yield Transcript("es-419" if code == "es" else code, path, said)


def _syllables(work: Path, code: str) -> Iterator[Transcript]:
    folder = package("klettres-data", work) / "usr/share/klettres"
    listing = (folder / code / "sounds.xml").read_text(encoding="utf-8")
    for name, file in re.findall(r'name="(\w+)"\s+file="([^"]+/syllab/[^"]+)"', listing):
        if (folder / file).exists():
            yield Transcript(code, folder / file, name)


def _fillets(work: Path) -> Iterator[Transcript]:
    lines = {}
    for script in package("fillets-ng-data", work).rglob("*dialogs_cs.lua"):
        pattern = r'dialogId\("([^"]+)".*\n\s*dialogStr\("(.+)"\)'
        for name, said in re.findall(pattern, script.read_text(encoding="utf-8")):
            lines[script.parent.name, name] = said
    for path in sorted(package("fillets-ng-data-cs", work).rglob("*.ogg")):
        if said := lines.get((path.parts[-3], path.stem)):
            yield Transcript("cs", path, said)
