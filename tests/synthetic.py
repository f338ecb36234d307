"""Synthetic speech, for phrases that no recording has. It shows plumbing, and never accuracy."""

import subprocess

import numpy as np
import soundfile
import soxr

from tests.programs import require
from tests.recordings import RATE, hiss


def voiced(text, voice, path):
    require("RHVoice-test")
    subprocess.run(["RHVoice-test", "-p", voice, "-o", path], input=text.encode(), check=True)
    samples, rate = soundfile.read(path, dtype="float32")
    samples = soxr.resample(samples, rate, RATE)
    samples = np.pad(samples * 0.05 / samples.std(), 2 * RATE)
    return samples + hiss(len(samples) / RATE)
