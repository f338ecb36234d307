# /// script
# requires-python = ">=3.11"
# dependencies = ["pefile", "PySide6-Essentials"]
# ///
"""Builds the installer for Windows into `dist/`, on Debian or Ubuntu.

Run it as `uv run packaging/windows/build.py`. It needs micromamba, and the packages `nsis`,
`libegl1` and `libportaudio2`.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from contents import missing_libraries, trim
from licences import TEXTS_FROM_CONDA, gather_licences

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parents[1]
WORK = PROJECT / "build/installer"
PYTHON = "3.12"
LARGEST_MB = 160

sys.path.insert(0, os.fspath(PROJECT / "realtime"))


def run(*command: object) -> None:
    subprocess.run(list(map(str, command)), check=True, cwd=PROJECT)


def conda(folder: Path, *arguments: str) -> None:
    """Make an environment of conda-forge's packages for Windows."""
    platform = "--platform", "win-64", "--override-channels", "-c", "conda-forge"
    run("micromamba", "create", "-qy", "--always-copy", "-p", folder, *platform, *arguments)


def install_python(folder: Path) -> None:
    """Lay conda-forge's Python out so that it needs no conda, and heeds no other Python."""
    conda(folder, f"python={PYTHON}")
    # These hold pip and its kin, which are not wanted.
    for name in ("bin", "lib", "Lib/site-packages"):
        shutil.rmtree(folder / name, ignore_errors=True)
    for library in folder.glob("Library/bin/*.dll"):
        library.replace(folder / library.name)
    # With this file, Python ignores the environment, the registry and the user's own packages.
    paths = "Lib\nDLLs\nLib\\site-packages\nimport site\n"
    (folder / f"python{PYTHON.replace('.', '')}._pth").write_text(paths, "ascii")


def install_slukh(folder: Path) -> None:
    """Install Slukh and the wheels for Windows of all that `slukh desktop` needs."""
    run("uv", "build", "-q", "--wheel", "-o", WORK)
    [wheel] = WORK.glob("*.whl")
    target = "--python-platform", "windows", "--python-version", PYTHON, "--only-binary", ":all:"
    place = "--target", folder / "Lib/site-packages", "--link-mode", "copy"
    run("uv", "pip", "install", "-q", *target, *place, "-c", HERE / "qt.txt", f"{wheel}[desktop]")


def draw_icon(path: Path) -> None:
    from PySide6.QtGui import QGuiApplication

    from slukh.apps.tray.icon import SIZE, icon_of

    _ = QGuiApplication(["build", "-platform", "offscreen"])
    if not icon_of("listening").pixmap(SIZE).save(os.fspath(path)):
        sys.exit(f"{path} could not be written.")


def main() -> None:
    from slukh import __version__

    if lacking := [name for name in ("micromamba", "makensis", "uv") if not shutil.which(name)]:
        sys.exit(f"Install {' and '.join(lacking)} first.")
    shutil.rmtree(WORK, ignore_errors=True)
    files = WORK / "files"
    install_python(python := files / "python")
    install_slukh(python)
    conda(twins := WORK / "twins", "--no-deps", *TEXTS_FROM_CONDA)
    gather_licences(python, twins, files / "licenses")
    trim(python)
    if missing := missing_libraries(python):
        sys.exit("\n".join(f"{file} needs {name}, which is not shipped." for file, name in missing))
    draw_icon(files / "slukh.ico")
    (files / "slukh.cmd").write_bytes(b'@"%~dp0python\\python.exe" -m slukh %*\r\n')

    installer = PROJECT / f"dist/slukh-{__version__}-setup.exe"
    installer.parent.mkdir(exist_ok=True)
    size = sum(path.stat().st_size for path in files.rglob("*") if path.is_file())
    facts = {"VERSION": __version__, "FILES": files, "OUTPUT": installer, "SIZE_KB": size >> 10}
    defines = (f"-D{name}={value}" for name, value in facts.items())
    run("makensis", "-V2", "-INPUTCHARSET", "UTF8", *defines, HERE / "installer.nsi")
    megabytes = installer.stat().st_size / 1e6
    print(f"{installer.relative_to(PROJECT)}: {megabytes:.0f} MB; {size / 1e6:.0f} MB installed")
    if megabytes > LARGEST_MB:
        sys.exit(f"That is over {LARGEST_MB} MB.")


if __name__ == "__main__":
    main()
