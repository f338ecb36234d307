"""Makes a shortcut: `shortcut.py PATH TARGET`."""

import sys

import pythoncom
from win32com.shell import shell


def make_shortcut(path, target):
    link = pythoncom.CoCreateInstance(
        shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
    )
    link.SetPath(target)
    link.QueryInterface(pythoncom.IID_IPersistFile).Save(path, 0)


if __name__ == "__main__":
    make_shortcut(*sys.argv[1:])
