"""Recordings from Debian's packages. Each is fetched once, and without root."""

import os
import subprocess
from pathlib import Path

CACHE = Path(os.environ.get("SLUKH_DEBIAN_CACHE", "build/debian"))


def package(name: str, cache: Path = CACHE) -> Path:
    root = cache / name
    if not root.exists():
        debs = cache / "debs"
        debs.mkdir(parents=True, exist_ok=True)
        subprocess.run(["apt-get", "download", name], cwd=debs, check=True)
        partial = cache / f"{name}.partial"
        subprocess.run(["dpkg", "-x", next(debs.glob(f"{name}_*.deb")), partial], check=True)
        partial.rename(root)
    return root
