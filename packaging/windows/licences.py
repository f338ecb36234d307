"""Gathers the licence of everything that the installer holds."""

import json
import re
import shutil
import sys
from collections.abc import Iterator
from importlib.metadata import distributions
from pathlib import Path
from typing import NamedTuple

COMMON = Path("/usr/share/common-licenses")
# Debian's texts, for packages that lack one of those which apply to them here.
ADDED = {
    "PySide6_Essentials": ("LGPL-3", "GPL-3"),
    "sounddevice": ("../doc/libportaudio2/copyright",),
    # It is in the public domain.
    "libsqlite": (),
    "shiboken6": ("LGPL-3", "GPL-3"),
}
# Its wheel has no licence file, and names its authors and terms in its metadata.
TERMS_IN_METADATA = {"pymorphy3-dicts-ru"}
# Their wheels have none either, but conda-forge's packages of them do.
TEXTS_FROM_CONDA = ("latex2mathml",)
# They come with conda's Python, and `contents.py` leaves them out; or they hold no file.
LEFT_OUT = {
    "pip",
    "setuptools",
    "wheel",
    "packaging",
    "tk",
    "tzdata",
    "ucrt",
    "vc",
    "vcomp14",
    "ca-certificates",
}
HEADING = """\
Slukh's installer holds these programs and libraries. The licence of each is in the folder of its
name. Those under the LGPL are unchanged, lie in files of their own, and may be replaced with other
builds. The source of each is published under the same name and version.

"""
_LICENCE = re.compile("licen[cs]e|copying|notice|^authors", re.IGNORECASE)


class Package(NamedTuple):
    name: str
    version: str
    terms: str
    texts: list[Path]


def gather_licences(python: Path, twins: Path, folder: Path) -> None:
    """Copy the texts to `folder` and list them; end the build if a package has none.

    `twins` is a conda environment with the packages of `TEXTS_FROM_CONDA`.
    """
    borrowed = {one.name: one.texts for one in _of_conda(twins)}
    packages = sorted([*_of_conda(python), *_of_wheels(python, borrowed), _of_nsis()])
    if bare := [one for one in packages if not one.texts and one.name not in ADDED]:
        sys.exit(f"These have no text of their licence. Name one in licences.py: {bare}")
    for name, _, _, texts in packages:
        (folder / name).mkdir(parents=True)
        for number, text in enumerate([*texts, *(COMMON / n for n in ADDED.get(name, ()))], 1):
            shutil.copyfile(text, folder / name / f"{number}-{text.name.removesuffix('.txt')}.txt")
    lines = (f"{name} {version}: {terms}\n" for name, version, terms, _ in packages)
    (folder / "index.txt").write_text(HEADING + "".join(lines), "utf-8", newline="\r\n")


def _of_conda(python: Path) -> Iterator[Package]:
    for record in (json.loads(path.read_bytes()) for path in python.glob("conda-meta/*.json")):
        if record["name"] not in LEFT_OUT:
            found = Path(record["extracted_package_dir"], "info/licenses").rglob("*")
            texts = sorted(filter(Path.is_file, found))
            yield Package(record["name"], record["version"], record["license"], texts)


def _of_wheels(python: Path, borrowed: dict[str, list[Path]]) -> Iterator[Package]:
    for wheel in distributions(path=[str(python / "Lib/site-packages")]):
        facts = wheel.metadata
        terms = facts.get("License-Expression") or facts.get("License") or "see its text"
        named = (one for one in wheel.files or () if _LICENCE.search(str(one)))
        texts = [Path(one.locate()) for one in named if one.suffix not in {".py", ".pyi"}]
        texts += borrowed.get(wheel.name, ())
        if wheel.name in TERMS_IN_METADATA:
            texts += (Path(one.locate()) for one in wheel.files or () if one.name == "METADATA")
        yield Package(wheel.name, wheel.version, terms.splitlines()[0][:100], texts)


def _of_nsis() -> Package:
    texts = [Path("/usr/share/doc/nsis/copyright")]
    return Package("NSIS", "3", "zlib, and CPL-1.0 for its LZMA", texts)
