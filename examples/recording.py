"""Feed a recording to a recognizer in chunks: python examples/recording.py FILE PHRASE..."""

import sys

import soundfile

import slukh

path, *phrases = sys.argv[1:]
samples, rate = soundfile.read(path, dtype="int16", always_2d=True)
recognizer = slukh.Recognizer(phrases, sample_rate=rate)
for start in range(0, len(samples), 1024):
    for event in recognizer.feed(samples[start : start + 1024, 0]):
        print(event)
for event in recognizer.flush():
    print(event)
