"""A document as a Word file, whose formulas are Word's own equations. Pandoc makes it."""

import json
import shutil
import subprocess
from pathlib import Path
from typing import Any

from slukh.errors import SlukhError
from slukh.formula.document.markup import Markup
from slukh.runtime.messages import tr
from slukh.text.files import decode_output

PATIENCE_S = 120


def pandoc() -> str:
    """The path of pandoc; `SlukhError` if it is not installed."""
    if not (path := shutil.which("pandoc")):
        raise SlukhError(
            tr(
                "a Word file needs pandoc. Install it: sudo apt install pandoc; "
                "on Windows, winget install JohnMacFarlane.Pandoc"
            )
        )
    return path


def to_word(text: str, markup: Markup, folder: Path) -> bytes:
    """The `.docx` of a document's text. Its pictures are looked for in `folder`, and on no host."""
    # In its sandbox, pandoc reads no file and no address that the text names.
    tree = _run(["--sandbox", "--from", markup.name, "--to", "json"], text.encode(), folder)
    local = json.dumps(json.loads(tree, object_hook=_without_remote_picture)).encode()
    return _run(["--from", "json", "--to", "docx", "-M", "lang=ru", "--output", "-"], local, folder)


def _without_remote_picture(node: dict[str, Any]) -> dict[str, Any]:
    if node.get("t") == "Image":
        attributes, caption, (address, _) = node["c"]
        if ":" in address[2:] or address.startswith(("//", "\\\\")):
            return {"t": "Span", "c": [attributes, caption]}
    return node


def _run(arguments: list[str], data: bytes, folder: Path) -> bytes:
    options: dict[str, Any] = {"input": data, "cwd": folder, "timeout": PATIENCE_S}
    try:
        run = subprocess.run([pandoc(), *arguments], capture_output=True, check=False, **options)
    except subprocess.TimeoutExpired:
        raise SlukhError(tr("pandoc took over {seconds} s.", seconds=PATIENCE_S)) from None
    if run.returncode:
        cause = " ".join(decode_output(run.stderr).split())[:300]
        raise SlukhError(tr("pandoc could not convert the document: {cause}", cause=cause))
    output: bytes = run.stdout
    return output
