"""Runs a command in a console window. It prints what that shows, and then the status."""

import msvcrt
import os
import subprocess
import sys
import time

import win32api
import win32console

win32console.FreeConsole()
win32console.AllocConsole()
win32console.SetConsoleTitle("Консоль")
win32api.SetConsoleCtrlHandler(lambda _: True, True)
keys, output = (os.open(name, os.O_RDWR) for name in ("CONIN$", "CONOUT$"))
process = subprocess.Popen(sys.argv[1:], stdin=keys, stdout=output, stderr=output)
shown = ""
while process.poll() is None:
    time.sleep(0.3)
    active = os.open("CONOUT$", os.O_RDWR)
    screen = win32console.PyConsoleScreenBufferType(msvcrt.get_osfhandle(active))
    now = " ".join(screen.ReadConsoleOutputCharacter(4000, win32console.PyCOORDType(0, 0)).split())
    os.close(active)
    if now != shown:
        print(shown := now, flush=True)
print(f"status {process.returncode}", flush=True)
