"""`slukh`, with something added to its vocabulary; give it to the scorecard as `--cli`.

The first argument is `text`, for a command with a text slot, or `chain`, for chains and skip words.
"""

import json
import sys
from pathlib import Path

from slukh.apps.cli.main import main

ADDITIONS = {
    "text": {"commands": {"text": "найди {what}"}, "slots": {"what": {"text": True}}},
    "chain": {"chain": 3, "skip_words": ["пожалуйста", "ну", "вот", "так", "давай"]},
}

if __name__ == "__main__":
    added, place = ADDITIONS[sys.argv.pop(1)], sys.argv.index("--vocab") + 1
    listed = Path(sys.argv[place])
    path = listed.with_name("added.yaml")
    path.write_text(json.dumps({"include": listed.name} | added, ensure_ascii=False), "utf-8")
    sys.argv[place] = str(path)
    main()
