"""What is drawn, and how a program with no windows of its own gets it drawn."""

import json
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass

from slukh.desktop.drawing.toolkit import check_toolkit
from slukh.desktop.geometry import Rect
from slukh.desktop.protocol import DesktopError
from slukh.graph.outlines import Section
from slukh.runtime.messages import tr

READY = "ready"


@dataclass(frozen=True)
class Picture:
    """All that is drawn at one time: grid cells, numbered targets, or a page of the help.

    It takes the place of the one before. Numbers count from 1.
    """

    cells: Sequence[Rect] = ()
    numbered: Sequence[Rect] = ()
    sections: Sequence[Section] = ()

    @classmethod
    def from_json(cls, line: str) -> "Picture":
        """The picture in one line of JSON, as `Painter` writes it."""
        fields = json.loads(line)
        cells, numbered = ([Rect(*one) for one in fields[name]] for name in ("cells", "numbered"))
        return cls(cells, numbered, [Section(*one) for one in fields["sections"]])


BLANK = Picture()


class Painter:
    """A callable that draws pictures in a child process.

    The child is started with the first picture, and ends when this process does.
    """

    def __init__(self) -> None:
        self._process: subprocess.Popen[str] | None = None

    def __call__(self, picture: Picture) -> None:
        if self._process is None or self._process.poll() is not None:
            self.close()
            if picture == BLANK:
                return
            self._process = _started()
        with suppress(OSError):
            print(json.dumps(asdict(picture)), file=self._process.stdin, flush=True)

    def close(self) -> None:
        """Kill the drawing process, if there is one. The next picture starts another."""
        process, self._process = self._process, None
        if process:
            process.kill()
            process.communicate()


def _started() -> "subprocess.Popen[str]":
    check_toolkit()
    process = subprocess.Popen(
        # -P keeps the working folder out of its imports.
        [sys.executable, "-P", "-m", __package__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        encoding="utf-8",
        start_new_session=True,
    )
    if process.stdout and (said := process.stdout.readline().strip()) != READY:
        process.communicate()
        raise DesktopError(json.loads(said or '""') or tr("the toolkit did not start."))
    return process
