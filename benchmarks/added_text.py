"""`slukh`, with one text command added to its vocabulary; give it to the scorecard as `--cli`.

The first argument is the command's own word, such as «найди».
"""

import json
import sys
from pathlib import Path

from slukh.apps.cli.main import main

if __name__ == "__main__":
    word, place = sys.argv.pop(1), sys.argv.index("--vocab") + 1
    listed = Path(sys.argv[place])
    added = {"commands": {"text": f"{word} {{what}}"}, "slots": {"what": {"text": True}}}
    path = listed.with_name("added.yaml")
    path.write_text(json.dumps({"include": listed.name} | added, ensure_ascii=False), "utf-8")
    sys.argv[place] = str(path)
    main()
