"""Mixes any number of channels down to one."""

import numpy as np

from slukh.units import Floats, Samples

# Channels that disagree more than this are taken to be one signal, wired the other way round.
INVERTED_CORRELATION = -0.5


class Downmix:
    """Averages the channels, turning over any that would cancel the loudest one."""

    def __init__(self, channels: int) -> None:
        self._covariance = np.zeros((channels, channels))
        self._signs = np.ones(channels, np.float32)

    def mix(self, block: Floats) -> Samples:
        """The block as mono; (frames, channels) -> (frames,)."""
        if len(self._signs) == 1 or not len(block):
            return block[:, 0]
        if (block[:, 1:] == block[:, :1]).all() and (self._signs == 1).all():
            # A sound server gives a mono microphone as two equal channels.
            return block[:, 0]
        rows = np.array(block.T, np.float64, order="C")
        rows[~np.isfinite(rows)] = 0
        rows -= rows.mean(axis=1, keepdims=True)
        self._covariance += rows @ rows.T
        power = self._covariance.diagonal()
        loudest = power.argmax()
        inverted = self._covariance[loudest] < INVERTED_CORRELATION * np.sqrt(
            power * power[loudest]
        )
        signs = np.where(inverted, -1, 1).astype(np.float32)
        self._signs = signs * self._signs[0] * signs[0]
        with np.errstate(invalid="ignore", over="ignore"):
            mixed: Samples = block @ self._signs / np.float32(len(self._signs))
        return mixed
