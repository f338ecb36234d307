"""The hook that lets PyInstaller freeze a program that uses Slukh. An entry point leads here."""

import os
from pathlib import Path


def hook_folders() -> list[str]:
    """The folders in which PyInstaller is to look for hooks."""
    return [os.fspath(Path(__file__).parent)]
