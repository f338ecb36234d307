"""What PyInstaller cannot see by following imports. It reads these names."""

import os

from PyInstaller.utils.hooks import collect_data_files, collect_entry_point

from slukh.runtime.resources import shipped

# pymorphy3 finds its dictionary through an entry point.
_metadata, hiddenimports = collect_entry_point("pymorphy3_dicts")

datas = [
    *collect_data_files("slukh", excludes=["**/__pycache__"]),
    *((os.fspath(shipped(name)), f"slukh/{name}") for name in ("vocab", "config")),
    *_metadata,
    *(data for name in hiddenimports for data in collect_data_files(name)),
]

# numba finds a kernel's cache by its source file. With none, it would compile in each new folder.
module_collection_mode = "py"
