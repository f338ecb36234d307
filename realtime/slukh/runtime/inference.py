"""How neural models are opened. Nothing else imports onnxruntime."""

import logging
import sys
import zlib
from pathlib import Path
from typing import Any

from slukh.errors import SlukhError
from slukh.runtime import offline
from slukh.runtime.messages import bad_input, noted, tr

_WINDOWS_REMEDY = noted(
    "Install the Microsoft Visual C++ Redistributable: winget install Microsoft.VCRedist.2015+.x64 "
    "(or .arm64)"
)

CHECKSUM = "crc32 {:08x}"
"""What a model that Slukh builds ends in: its `doc_string`, with the sum of all before that."""
_CHECKSUM_BYTES = 2 + len(CHECKSUM.format(0))
# What a failing disk leaves. No weights have so many zeros in a row.
_EMPTY_BLOCK = bytes(4096)

log = logging.getLogger(__name__)


def open_session(path: Path) -> Any:
    """An `InferenceSession` for one of Slukh's own models."""
    onnxruntime = _onnxruntime()
    options = _options(onnxruntime)
    # `installing/onnx_graph.py` has fused what can be. The optimizers take 2 MB to find that out.
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    try:
        _check(path)
        return onnxruntime.InferenceSession(str(path), options, providers=["CPUExecutionProvider"])
    except Exception as error:  # Its errors have no other base in common.
        raise bad_input(
            "{path}: is damaged, or cannot be read. Install it again.", path=path
        ) from error


def session_options() -> Any:
    """The `SessionOptions` for a model that another library opens."""
    return _options(_onnxruntime())


def _options(onnxruntime: Any) -> Any:
    """The options of a model that runs on the thread that calls it."""
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    # Every input has another length, so an arena or a memory plan would only grow.
    options.enable_cpu_mem_arena = options.enable_mem_pattern = False
    return options


def _onnxruntime() -> Any:
    """The library, with its telemetry off."""
    try:
        import onnxruntime  # noqa: PLC0415 - so that its failure can be put into words
    except ImportError as error:
        remedy = tr(_WINDOWS_REMEDY) if sys.platform == "win32" else tr("Reinstall it with pip.")
        raise SlukhError(
            tr("onnxruntime did not load: {error}. {remedy}", error=error, remedy=remedy)
        ) from error
    if offline.came_too_late:
        log.warning(
            tr(
                "onnxruntime was imported before slukh, so it may contact Microsoft. "
                "Import slukh first, or set %s=1."
            ),
            offline.SWITCH,
        )
    onnxruntime.disable_telemetry_events()
    return onnxruntime


def _check(path: Path) -> None:
    """Raise ValueError if a model is damaged, which onnxruntime does not notice in its weights."""
    crc, left = 0, path.stat().st_size - _CHECKSUM_BYTES
    with path.open("rb") as file:
        while chunk := file.read(min(2**18, left - file.tell())):
            crc = zlib.crc32(chunk, crc)
            if _EMPTY_BLOCK in chunk:
                raise ValueError(path)
        stored = file.read()[2:].decode("latin-1")
    # Earlier releases wrote none.
    if stored.startswith("crc32 ") and stored != CHECKSUM.format(crc):
        raise ValueError(path)
