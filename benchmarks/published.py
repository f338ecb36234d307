"""The constants of `config/paper.yaml` that differ from the published ones."""

import re

from slukh.runtime.resources import shipped

_CHANGED = re.compile(r"^(\w+): \S+ +# published: (\S+)", re.MULTILINE)
PUBLISHED = dict(_CHANGED.findall((shipped("config") / "paper.yaml").read_text(encoding="utf-8")))
