"""Draws the pictures that come on standard input, until that ends."""

import json
import os
import sys
import threading

from slukh.desktop.drawing.pictures import READY, Picture
from slukh.desktop.drawing.toolkit import start_toolkit
from slukh.runtime.messages import follow_user


def main() -> None:
    """Print `READY`, or why Qt did not start, and then draw each line of JSON as a `Picture`."""
    follow_user()
    application = start_toolkit(lambda cause: print(json.dumps(cause), flush=True))
    from slukh.desktop.drawing.canvas import Canvas

    canvas = Canvas()

    def read() -> None:
        for line in sys.stdin:
            canvas.paint(Picture.from_json(line))
        # Qt's `quit` can deadlock on this thread, and would leave the picture on the screen.
        os._exit(0)

    threading.Thread(target=read, daemon=True).start()
    print(READY, flush=True)
    application.exec()


if __name__ == "__main__":
    main()
