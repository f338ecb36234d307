"""Feed a recording to a recognizer in chunks."""

import argparse

import soundfile  # type: ignore[import-untyped, unused-ignore]

import slukh

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("file")
parser.add_argument("phrases", nargs="+", metavar="phrase", help="what to listen for")
arguments = parser.parse_args()
try:
    samples, rate = soundfile.read(arguments.file, dtype="int16", always_2d=True)
    recognizer = slukh.Recognizer(arguments.phrases, sample_rate=rate)
except (soundfile.SoundFileError, slukh.SlukhError) as error:
    parser.error(str(error))

for start in range(0, len(samples), 1024):
    for event in recognizer.feed(samples[start : start + 1024, 0]):
        print(event)
for event in recognizer.flush():
    print(event)
