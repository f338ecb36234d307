"""Imports each of Slukh's modules that is for Windows and needs no other extra than `desktop`."""

import importlib
import pkgutil
import re

import slukh

OTHERS = re.compile(r"\.(atspi|dbus|wayland|x11|server|library|picture|pyinstaller)\b")

for module in pkgutil.walk_packages(slukh.__path__, "slukh."):
    if not OTHERS.search(module.name):
        importlib.import_module(module.name)
for name in ("comtypes.client", "huggingface_hub.file_download", "pynput", "pyperclip", "ssl"):
    importlib.import_module(name)
