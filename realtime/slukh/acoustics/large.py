"""Finds and opens the large model, which `slukh model install large` builds."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

from slukh.acoustics.attention import AttentionModel
from slukh.acoustics.encoder import Encoder
from slukh.errors import InputError
from slukh.runtime.messages import bad_input, noted, tr
from slukh.runtime.resources import ADAPTERS, ATTENTION_ADAPTERS
from slukh.runtime.storage import data_folder, digest_of, remove_leftovers
from slukh.settings.values import ModelName

ANY_LARGE = "large-*.onnx"
# What installing it fetches, and the room that it takes.
DOWNLOAD_MB, ROOM_MB = 967, 300
_REMEDY = noted("Run `slukh model install large`, or set model=small.")
NO_DECODER = noted(
    "The large one is from an earlier release; `slukh model install large` adds its decoder."
)

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class LargeModel:
    """The two networks that are built from `whisper-small`."""

    encoder: Encoder
    attention: AttentionModel | None
    """None if an earlier release installed the model, with no decoder or with another."""


def models_folder() -> Path:
    """The folder of the user's data where models are installed. It need not exist."""
    return data_folder() / "models"


def large_path() -> Path:
    """The path of this release's large phoneme encoder, whether or not it is installed.

    It is named after the adapters, since confidence is calibrated for those alone.
    """
    return models_folder() / ANY_LARGE.replace("*", digest_of(ADAPTERS)[:12])


def large_attention_paths() -> tuple[Path, Path]:
    """The paths of its attention model's encoder and decoder, named after their adapters too."""
    name = ANY_LARGE.replace("*", f"{digest_of(ATTENTION_ADAPTERS)[:12]}-{{}}")
    return models_folder() / name.format("encoder"), models_folder() / name.format("decoder")


def is_any_installed() -> bool:
    """Whether a large model is installed, even one for another release. Half-written ones go."""
    try:
        remove_leftovers(models_folder(), prefix="")
        return any(models_folder().glob(ANY_LARGE))
    except OSError:
        return False


def large_model(model: ModelName) -> LargeModel | None:
    """The large model, opened once; None for `small`, or for `auto` if it is unusable."""
    return None if model == "small" else _open_once(models_folder(), required=model == "large")


def open_large() -> LargeModel:
    """Open the large model, or raise an `InputError` that says why it cannot be used."""
    if not is_any_installed():
        raise bad_input("the large model is not installed. {remedy}", remedy=tr(_REMEDY))
    if not (path := large_path()).exists():
        raise bad_input(
            "the large model was built for another release of Slukh. {remedy}", remedy=tr(_REMEDY)
        )
    attention = large_attention() if all(map(Path.exists, large_attention_paths())) else None
    with _as_damage():
        return LargeModel(Encoder(path), attention)


def large_attention() -> AttentionModel:
    """The large attention model, which must be installed. The second pass and text share it."""
    halves = large_attention_paths()
    with _as_damage():
        return _attention_in(halves, tuple(half.stat().st_mtime_ns for half in halves))


@lru_cache(maxsize=1)
def _attention_in(halves: tuple[Path, Path], _stamps: tuple[int, ...]) -> AttentionModel:
    return AttentionModel(*halves)


@contextmanager
def _as_damage() -> Iterator[None]:
    try:
        yield
    except (InputError, OSError) as error:
        raise bad_input("the large model is damaged. {remedy}", remedy=tr(_REMEDY)) from error


@cache
def _open_once(_folder: Path, *, required: bool) -> LargeModel | None:
    if not required and not is_any_installed():
        return None
    try:
        return open_large()
    except InputError as error:
        if required:
            raise
        log.warning(tr("%s Until then, the small one works alone."), error)
        return None
