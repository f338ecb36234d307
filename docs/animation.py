"""Records `slukh console --demo` in a real terminal, as the README's animation.

It needs Xvfb, xterm, ffmpeg and the DejaVu fonts.
"""

import os
import subprocess
import sys
import time
from pathlib import Path

import soundfile

import slukh
from slukh.runtime.resources import PACKAGE

OUTPUT = Path(__file__).with_name("console.gif")
# The screen holds exactly so many characters of this font.
COLUMNS, ROWS, WIDTH, HEIGHT = 100, 28, 904, 508
FONT = "DejaVu Sans Mono:pixelsize=15"
FRAMES_A_SECOND, STARTING_S, LINGERING_S = 6, 2.0, 2.5
# One palette for all the frames, and no dithering, keep the file small.
PALETTE = "split[a][b];[a]palettegen=max_colors=64[p];[b][p]paletteuse=dither=none"


def main() -> None:
    # This compiles the kernels, which the console would otherwise be recorded waiting for.
    slukh.Recognizer("digits")
    seconds = soundfile.info(PACKAGE / "demo/recording.flac").duration + LINGERING_S
    server = ["Xvfb", "-displayfd", "1", "-nocursor", "-screen", "0", f"{WIDTH}x{HEIGHT}x24"]
    with subprocess.Popen([*server, "-nolisten", "tcp"], stdout=subprocess.PIPE, text=True) as x:
        display = f":{x.stdout.readline().strip()}"
        variables = {"DISPLAY": display, "LC_ALL": "C.UTF-8", "COLORTERM": "truecolor"}
        terminal = ["xterm", "-tn", "xterm-256color", "-fa", FONT, "-bg", "black"]
        terminal += ["-geometry", f"{COLUMNS}x{ROWS}", "-e"]
        console = [sys.executable, "-m", "slukh", "console", "--demo"]
        grab = f"-f x11grab -draw_mouse 0 -framerate {FRAMES_A_SECOND} -t {seconds} -i {display}"
        with subprocess.Popen([*terminal, *console], env=os.environ | variables):
            try:
                time.sleep(STARTING_S)
                command = ["ffmpeg", "-v", "error", "-y", *grab.split(), "-lavfi", PALETTE, OUTPUT]
                subprocess.run(command, check=True)
            finally:
                x.terminate()


if __name__ == "__main__":
    main()
