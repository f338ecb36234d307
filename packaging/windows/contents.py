"""What the installer leaves out, and a check that what stays lacks no library."""

import re
import shutil
from collections.abc import Iterator
from pathlib import Path

import pefile

UNUSED_OF_PYTHON = """
    conda-meta etc include libs Library Scripts share Tools *.pdb **/__pycache__
    ucrtbase.dll api-ms-win-*.dll t[ck]*86*.dll vcomp140.dll vcamp140.dll vccorlib140.dll
    Lib/ensurepip Lib/idlelib Lib/lib2to3 Lib/pydoc_data Lib/test Lib/tkinter Lib/turtle* Lib/venv
    DLLs/_tkinter.pyd DLLs/*test*.pyd DLLs/_wmi.pyd DLLs/_msi.pyd
"""
UNUSED_OF_PACKAGES = """
    bin *.chm **/*.pyi **/*.lib **/*.pxd **/*.pyx **/*.dll.a **/tests *.dist-info/direct_url.json
    **/*.dylib _sounddevice_data/**/*asio* _sounddevice_data/**/*32bit* _sounddevice_data/**/*arm64*
    adodbapi isapi pythonwin win32com/demos win32com/HTML win32com/include win32com/test
    comtypes/test numba/np/ufunc/omppool* numba/np/ufunc/tbbpool* numpy/_core/include numpy/f2py/src
    onnx/backend onnx/test onnxruntime/capi/onnxruntime.dll onnxruntime/datasets
    onnxruntime/quantization onnxruntime/tools onnxruntime/transformers
    scipy/cluster scipy/datasets scipy/io scipy/odr shiboken6/vc[ao]mp140.dll shiboken6/vccorlib*
"""
# Of these folders, only what is named stays.
USED = {
    "PySide6": """
        *.py pyside6.abi3.dll msvcp140*.dll QtCore.pyd QtGui.pyd QtWidgets.pyd
        Qt6Core.dll Qt6Gui.dll Qt6Widgets.dll support/*.py
        plugins/platforms/qwindows.dll plugins/styles/*
    """,
    "win32": """
        win32api.pyd win32gui.pyd win32process.pyd win32security.pyd win32service.pyd
        _win32sysloader.pyd lib/pywin32_bootstrap.py lib/pywintypes.py lib/win32con.py
        lib/winerror.py
    """,
    "win32comext": "shell/*.py shell/*.pyd",
}
# The libraries that every Windows 10 has.
SYSTEM = re.compile(
    r"""(api|ext)-ms-.*|advapi32|authz|bcrypt|bcryptprimitives|comctl32|comdlg32|crypt32|d2d1|d3d9
    |d3d11|d3d12|dbghelp|dwmapi|dwrite|dxgi|gdi32|imm32|iphlpapi|kernel32|lz32|mpr|msvcrt|mswsock
    |netapi32|ntdll|odbc32|ole32|oleaut32|pdh|powrprof|propsys|psapi|rasapi32|rpcrt4|secur32
    |setupapi|sfc|shell32|shlwapi|urlmon|user32|userenv|uxtheme|version|wevtapi|winhttp|wininet
    |winmm|winspool|ws2_32|wtsapi32|combase|ktmw32|msimg32|ncrypt|ntdsapi|oleacc|shcore
    |uiautomationcore""",
    re.VERBOSE,
)


def trim(python: Path) -> None:
    """Delete from a Python's folder what Slukh never loads."""
    packages = python / "Lib/site-packages"
    unused = [*_matches(python, UNUSED_OF_PYTHON), *_matches(packages, UNUSED_OF_PACKAGES)]
    for name, patterns in USED.items():
        files = {path for path in (packages / name).rglob("*") if path.is_file()}
        unused += files - {*_matches(packages / name, patterns)}
    for path in unused:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
    for folder in sorted(filter(Path.is_dir, python.rglob("*")), reverse=True):
        if not any(folder.iterdir()):
            folder.rmdir()


def missing_libraries(python: Path) -> list[tuple[Path, str]]:
    """Each binary that needs a library which neither Windows nor the folder has, with its name.

    Wine has its own Visual C++ runtime, so a run under it would not notice the lack of that.
    """
    binaries = [path for path in python.rglob("*") if path.suffix in {".dll", ".exe", ".pyd"}]
    shipped = {path.name.lower() for path in binaries}
    return [
        (path.relative_to(python), name)
        for path in binaries
        for name in _imports(path)
        if name not in shipped and not SYSTEM.fullmatch(Path(name).stem)
    ]


def _imports(path: Path) -> list[str]:
    with pefile.PE(path, fast_load=True) as binary:
        table = pefile.DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_IMPORT"]
        binary.parse_data_directories([table], import_dllnames_only=True)
        return [one.dll.decode().lower() for one in getattr(binary, "DIRECTORY_ENTRY_IMPORT", ())]


def _matches(folder: Path, patterns: str) -> Iterator[Path]:
    return (path for pattern in patterns.split() for path in folder.glob(pattern))
