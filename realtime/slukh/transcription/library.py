"""The models of the `onnx-asr` library as transcribers. Nothing here downloads."""

import warnings
from pathlib import Path

from slukh.errors import cause_of
from slukh.runtime.inference import session_options
from slukh.runtime.messages import bad_input
from slukh.units import Samples

QUANTIZATIONS = ("int8", None)
"""The kinds of weights that are looked for, the most wanted first."""


class LibraryTranscriber:
    """A `Transcriber` for the model in a folder.

    `kind` is the library's name for it. With None, the folder's `config.json` must say.
    """

    def __init__(self, folder: Path, kind: str | None) -> None:
        options = session_options()
        from onnx_asr.loader import Manager  # noqa: PLC0415 - an extra

        manager = Manager(options, ["CPUExecutionProvider"])
        errors = []
        for quantization in QUANTIZATIONS:
            try:
                with warnings.catch_warnings(action="ignore"):
                    self._model = manager.create_asr(
                        kind, folder, quantization=quantization, offline=True
                    )
                return
            except Exception as error:  # onnxruntime's errors have no other base in common.
                errors.append(error)
        # Weights that are there and fail say more than those that are not there.
        cause = cause_of(min(errors[::-1], key=lambda one: isinstance(one, FileNotFoundError)))
        raise bad_input("{folder}: onnx-asr cannot load it: {cause}.", folder=folder, cause=cause)

    def transcribe(self, samples: Samples) -> str:
        return str(self._model.recognize(samples, language="ru"))
