"""Recordings in other languages whose text is known, and whose sounds are near to Russian ones."""

import gzip
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from training.sources import package

STAMP_LANGUAGES = ("bg", "ca", "el", "es", "fr", "ro")
PROMPT_LANGUAGES = ("es", "fr", "it")
SYLLABLE_LANGUAGES = ("cs", "es", "fr", "hu", "it", "lt", "uk")


@dataclass(frozen=True)
class Transcript:
    language: str
    """As espeak-ng names it."""
    path: Path
    text: str


def transcripts(work: Path) -> dict[str, list[Transcript]]:
    """By source; each is one language, and mostly one voice."""
    found = {f"stamps-{code}": _stamps(work, code) for code in STAMP_LANGUAGES}
    found |= {f"prompts-{code}": _prompts(work, code) for code in PROMPT_LANGUAGES}
    found |= {f"syllables-{code}": _syllables(work, code) for code in SYLLABLE_LANGUAGES}
    found["fillets-cs"] = _fillets(work)
    return {name: list(rows) for name, rows in found.items()}


def _stamps(work: Path, code: str) -> Iterator[Transcript]:
    suffix = f"_desc_{code}.ogg"
    for path in sorted(package(work, "tuxpaint-stamps-default").rglob(f"*{suffix}")):
        listing = path.with_name(path.name.replace(suffix, ".txt"))
        text = listing.read_text(encoding="utf-8", errors="replace") if listing.exists() else ""
        if line := re.search(rf"^{code}\.utf8=(.+)", text, re.MULTILINE):
            yield Transcript(code, path, line[1])


def _prompts(work: Path, code: str) -> Iterator[Transcript]:
    listing = next(package(work, f"asterisk-core-sounds-{code}").rglob("core-sounds-*.txt.gz"))
    text = gzip.decompress(listing.read_bytes()).decode(errors="replace")
    folder = next(package(work, f"asterisk-core-sounds-{code}-g722").rglob("digits")).parent
    for name, said in re.findall(r"^([\w/-]+): *([^[(<\n]+)$", text, re.MULTILINE):
        if (path := folder / f"{name}.g722").exists():
            yield Transcript("es-419" if code == "es" else code, path, said)


def _syllables(work: Path, code: str) -> Iterator[Transcript]:
    folder = package(work, "klettres-data") / "usr/share/klettres"
    listing = (folder / code / "sounds.xml").read_text(encoding="utf-8")
    for name, file in re.findall(r'name="(\w+)"\s+file="([^"]+/syllab/[^"]+)"', listing):
        if (folder / file).exists():
            yield Transcript(code, folder / file, name)


def _fillets(work: Path) -> Iterator[Transcript]:
    lines = {}
    for script in package(work, "fillets-ng-data").rglob("*dialogs_cs.lua"):
        pattern = r'dialogId\("([^"]+)".*\n\s*dialogStr\("(.+)"\)'
        for name, said in re.findall(pattern, script.read_text(encoding="utf-8")):
            lines[script.parent.name, name] = said
    for path in sorted(package(work, "fillets-ng-data-cs").rglob("*.ogg")):
        if said := lines.get((path.parts[-3], path.stem)):
            yield Transcript("cs", path, said)
