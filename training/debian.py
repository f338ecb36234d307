"""Recordings from Debian's packages. Each is fetched once, and without root."""

import gzip
import os
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

CACHE = Path(os.environ.get("SLUKH_DEBIAN_CACHE", "build/debian"))


def package(name: str, cache: Path = CACHE) -> Path:
    """The folder that a package is unpacked in. It is downloaded first if it is not cached."""
    root = cache / name
    if not root.exists():
        debs = cache / "debs"
        debs.mkdir(parents=True, exist_ok=True)
        subprocess.run(["apt-get", "download", name], cwd=debs, check=True)
        partial = cache / f"{name}.partial"
        subprocess.run(["dpkg", "-x", next(debs.glob(f"{name}_*.deb")), partial], check=True)
        partial.rename(root)
    return root


def stamps(code: str, cache: Path = CACHE) -> Iterator[tuple[Path, str]]:
    """Tux Paint's spoken descriptions in one language, each with its text."""
    suffix = f"_desc_{code}.ogg"
    for path in sorted(package("tuxpaint-stamps-default", cache).rglob(f"*{suffix}")):
        listing = path.with_name(path.name.replace(suffix, ".txt"))
        text = listing.read_text(encoding="utf-8", errors="replace") if listing.exists() else ""
        if line := re.search(rf"^{code}\.utf8=(.+)", text, re.MULTILINE):
            yield path, line[1]


def prompts(code: str, cache: Path = CACHE) -> Iterator[tuple[Path, str]]:
    """Asterisk's prompts in one language, each with its text."""
    listing = next(package(f"asterisk-core-sounds-{code}", cache).rglob("core-sounds-*.txt.gz"))
    folder = next(package(f"asterisk-core-sounds-{code}-g722", cache).rglob("digits")).parent
    text = gzip.decompress(listing.read_bytes()).decode(errors="replace")
    for name, said in re.findall(r"^([\w/-]+): *(.+)$", text, re.MULTILINE):
        if (path := folder / f"{name}.g722").exists():
            yield path, said
