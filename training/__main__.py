"""Makes everything in `slukh/model/` from public sources; docs/model.md describes the recipe.

Each step keeps its result in the work folder, so a run that was stopped goes on where it was.
"""

import argparse
import hashlib
import logging
import shutil
import subprocess
from pathlib import Path

import numpy as np

from slukh.graph.word_list import pack
from slukh.runtime import resources
from training import recordings, sources
from training.calibrating import calibrate
from training.foundation import build_foundation
from training.material import Material
from training.restoring import restore
from training.running import kept
from training.stages import Stages
from training.words import real_words

# Training goes on from the last. Stored voices need a bridge to each.
RELEASES = ("489a398", "aa1333f")
TINY_STRIDE = 25


def released(release: str, file: Path, folder: Path) -> Path:
    """Write a release's copy of a model file into `folder`, from the repository's history."""
    folder.mkdir(parents=True, exist_ok=True)
    command = ["git", "show", f"{release}:realtime/slukh/model/{file.name}"]
    (folder / file.name).write_bytes(subprocess.check_output(command, cwd=Path(__file__).parent))
    return folder / file.name


def arguments() -> tuple[argparse.Namespace, list[recordings.Recording]]:
    """The options, and the recordings of the corpora that they name."""
    parser = argparse.ArgumentParser(prog="python -m training", description=__doc__)
    add, several = parser.add_argument, {"type": Path, "action": "append", "default": []}
    add("--corpus", **several, help="a Common Voice folder, or a JSON Lines manifest")
    add("--recordings", **several, metavar="FOLDER", help="Russian speech with no texts")
    add("--work", type=Path, default=sources.WORK, help="takes about 12 GB")
    add("--from-nothing", action="store_true", help="do not go on from a release")
    add("--tiny", action="store_true", help="only try every step; ships nothing")
    add("--calibrate-only", action="store_true", help="keep every network")
    options = parser.parse_args()
    try:
        found = [*map(recordings.transcribed, options.corpus)]
        found += map(recordings.untranscribed, options.recordings)
    except recordings.CorpusError as error:
        parser.exit(2, f"{error}\n")
    return options, [recording for some in found for recording in some]


def work_folder(options: argparse.Namespace, brought: list[recordings.Recording]) -> Path:
    """Where the steps are kept. A run with other speech or other flags has a folder of its own."""
    listing = "".join(f"{one.path.name}{one.text}" for one in brought)
    digest = hashlib.sha256(listing.encode(errors="replace")).hexdigest()[:8]
    parts = ["steps", digest, *["anew"] * options.from_nothing, *["tiny"] * options.tiny]
    return options.work / "-".join(parts)


def main() -> None:
    options, brought = arguments()
    logging.basicConfig(format="%(asctime)s %(message)s")
    logging.getLogger("training").setLevel(logging.INFO)
    work, tiny = work_folder(options, brought), options.tiny
    output = work / "model" if tiny else resources.ENCODER.parent
    material = Material(options.work, work, TINY_STRIDE if tiny else 1, brought)
    encoders = [released(release, resources.ENCODER, work / release) for release in RELEASES]
    if tiny and not output.exists():
        shutil.copytree(resources.ENCODER.parent, output)

    is_anew = options.from_nothing and not options.calibrate_only
    first = build_foundation(material, output, tiny=tiny) if is_anew else restore(encoders[-1])
    stages = Stages(material, first, output, tiny=tiny)
    if not options.calibrate_only:
        stages.tune_encoder(encoders)
        stages.distil_draft()
        stages.teach_attention()
        stages.teach_large_attention()
    # New adapters make every user of the large model install it again.
    if is_anew:
        stages.adapt_large_encoder()

    words = kept(work / "words.pickle", lambda: real_words(options.work))
    # Not compressed: it is read at every start.
    np.savez(output / resources.WORDS.name, **pack(words))
    calibrate(material, stages.real.kept_out, output, words)


if __name__ == "__main__":
    main()
