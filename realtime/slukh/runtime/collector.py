"""Keeping Python's cycle collector out of work that makes many lasting objects."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """It would go through them again and again, for a quarter of the time, and free none."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@contextmanager
def starting_up() -> Iterator[None]:
    """For an app's imports and models. They last as long as it does, and are never searched."""
    with collector_paused():
        try:
            yield
        finally:
            gc.freeze()
