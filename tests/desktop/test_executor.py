"""Actions on what a window describes, with a stand-in for the screen."""

import logging
from contextlib import closing
from types import SimpleNamespace

from slukh.desktop.executor import ActionExecutor
from slukh.desktop.geometry import Rect
from slukh.events import Action


def test_things_past_the_last_number_are_told_of(caplog):
    places = {n: Rect(n, 0, 1, 1) for n in range(1_200)}
    screen = SimpleNamespace(targets=list, placed=lambda _: places, place_of_typing=str)
    pictures = []
    with (
        closing(ActionExecutor(screen, pictures.append)) as executor,
        caplog.at_level(logging.INFO),
    ):
        for step in executor.steps(Action("numbers", ("open",))):
            step()
    assert len(pictures[0].numbered) == 999
    assert "the last 201 things have no number" in caplog.text
