"""Runs an acoustic test at several offsets of its audio against the encoder's 20 ms frames.

A few samples more or less can change a result, so a test that holds at one offset may hold by luck.
`SLUKH_TEST_OFFSETS=20` tries more of them than the usual five.
"""

import inspect
import os
from contextvars import ContextVar
from functools import wraps

import numpy as np
import pytest

from slukh.units import FRAME_SAMPLES, RATE

_COUNT = int(os.environ.get("SLUKH_TEST_OFFSETS", "5"))
_offset = ContextVar("offset", default=0)


def shifted(samples):
    """The samples, after as much silence as the offset that is being tried."""
    return np.pad(samples, (_offset.get(), 0))


def offset_s():
    return _offset.get() / RATE


def at_each_offset(test):
    """A case marked `known_failure(most, reason)` may fail at up to `most` of twenty offsets."""

    @wraps(test)
    def run(request, **fixtures):
        known = request.node.get_closest_marker("known_failure")
        failures = {}
        for offset in range(0, FRAME_SAMPLES, FRAME_SAMPLES // (20 if known else _COUNT)):
            token = _offset.set(offset)
            try:
                test(**fixtures)
            except (AssertionError, AttributeError, IndexError, ValueError) as error:
                failures[offset] = error
            finally:
                _offset.reset(token)
        summary = f"fails at the offsets {[*failures]}"
        if len(failures) > (known.args[0] if known else 0):
            raise AssertionError(summary) from next(iter(failures.values()))
        if failures:
            pytest.xfail(f"{known.args[1]}; it {summary}")

    own = inspect.signature(test).parameters.values()
    request = inspect.Parameter("request", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    run.__signature__ = inspect.Signature([request, *own])
    return run
