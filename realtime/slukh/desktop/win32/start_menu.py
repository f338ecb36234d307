"""What the Start Menu's files do not say: a shortcut's shown name and target, and Store apps."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PureWindowsPath

import pythoncom
import win32api
import win32con
from win32com.shell import shell, shellcon

from slukh.audio.com import com_started
from slukh.desktop.win32.calls import calling_windows

APPS_FOLDER = "shell:AppsFolder"


@com_started()
def described(shortcut: Path) -> tuple[str, str]:
    """The name that the menu shows for a shortcut, and its program's name in lower case.

    Windows's own shortcuts have English files, such as Notepad.lnk for «Блокнот».
    """
    path, program = os.fspath(shortcut), ""
    _, (*_, shown, _) = shell.SHGetFileInfo(path, 0, shellcon.SHGFI_DISPLAYNAME)
    with suppress(pythoncom.com_error):
        link = pythoncom.CoCreateInstance(
            shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
        )
        link.QueryInterface(pythoncom.IID_IPersistFile).Load(path)
        # One with arguments opens a document or a script, and does not stand for its program.
        if not link.GetArguments():
            program = PureWindowsPath(link.GetPath(shell.SLGP_RAWPATH)[0]).stem.lower()
    return shown.removesuffix(shortcut.suffix), program


@com_started()
def store_apps() -> list[tuple[str, str]]:
    """The shown name and the id of each Store app. An id is a package's family, `!` and a name."""
    with suppress(pythoncom.com_error):
        return [(name, app_id) for name, app_id in items_in(APPS_FOLDER) if "!" in app_id]
    return []


@com_started()
@calling_windows()
def start_app(app_id: str) -> None:
    """Start a Store app by its id."""
    win32api.ShellExecute(0, None, rf"{APPS_FOLDER}\{app_id}", None, None, win32con.SW_SHOWNORMAL)


def items_in(folder: str) -> Iterator[tuple[str, str]]:
    """The shown name and the inner name of each item of one of the shell's folders."""
    place, _ = shell.SHParseDisplayName(folder, 0)
    opened = shell.SHGetDesktopFolder().BindToObject(place, None, shell.IID_IShellFolder)
    for item in opened.EnumObjects(0, shellcon.SHCONTF_NONFOLDERS) or ():
        inner = opened.GetDisplayNameOf(item, shellcon.SHGDN_INFOLDER | shellcon.SHGDN_FORPARSING)
        yield opened.GetDisplayNameOf(item, shellcon.SHGDN_NORMAL), inner


def package_name(family: str) -> str:
    """A package's name in lower case, without its publisher's hash, from its family or an id."""
    return family.partition("_")[0].lower()
