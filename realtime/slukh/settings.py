"""Settings: the profile's values, then the user's file, then the caller's."""

import os
import re
from pathlib import Path
from typing import Annotated

import platformdirs
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from slukh.errors import InputError
from slukh.resources import shipped
from slukh.text.files import read_text
from slukh.text.places import Place, quote, suggest
from slukh.text.yamltree import check_version, parse_yaml

FORMAT_VERSION = 1
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d+$)")

_Ratio = Annotated[float, Field(ge=1.1, le=100)]
_Beam = Annotated[float, Field(ge=0, le=10_000)]


class Settings(BaseModel):
    """Checked values, made by `load_settings`. `config/default.yaml` says what each one means."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    sensitivity: Annotated[float, Field(ge=0, le=1)]
    trailing_pause: Annotated[float, Field(ge=0.2, le=3)]
    pre_roll: Annotated[float, Field(ge=0.1, le=1)]
    longest_utterance: Annotated[float, Field(ge=1, le=20)]
    energy_ratio: _Ratio
    crossing_ratio: _Ratio
    efp_ratio: _Ratio
    class_beam: _Beam
    vowel_beam: _Beam
    phoneme_beam: _Beam
    template_weight: Annotated[float, Field(ge=0, le=10)]


def user_settings_file() -> Path:
    return platformdirs.user_config_path("slukh", appauthor=False) / "settings.yaml"


def load_settings(
    file: str | os.PathLike[str] | None = None, /, *, profile: str = "default", **values: object
) -> Settings:
    """Lay the user's settings file, or `file` in its place, and then `values` over a profile."""
    profiles = {path.stem: path for path in sorted(shipped("config").glob("*.yaml"))}
    if profile not in profiles:
        raise InputError(f"there is no profile {quote(profile)}.{suggest(profile, profiles)}")
    given = _read(profiles[profile])
    if file is not None or os.path.exists(user_settings_file()):  # noqa: PTH110 - never raises
        given |= _read(Path(file or user_settings_file()))
    given |= {name: (None, value) for name, value in values.items()}
    try:
        return Settings.model_validate({name: _number(v) for name, (_, v) in given.items()})
    except ValidationError as error:
        name = str(error.errors()[0]["loc"][0])
        place, value = given[name]
        message = _complaint(name, value)
        raise (place.error(message) if place else InputError(message)) from None


def _read(path: Path) -> dict[str, tuple[Place | None, object]]:
    entries = parse_yaml(read_text(path), str(path)).entries("a settings file")
    values: dict[str, tuple[Place | None, object]] = {}
    for name, (place, node) in entries.items():
        if name.lower() == "version":
            check_version(node, FORMAT_VERSION)
        else:
            values[name.lower()] = place, node.value if isinstance(node.value, str) else "a list"
    return values


def _number(value: object) -> object:
    return _DECIMAL_COMMA.sub(".", value) if isinstance(value, str) else value


def _complaint(name: str, value: object) -> str:
    if name not in Settings.model_fields:
        return f"there is no setting {quote(name)}.{suggest(name, Settings.model_fields)}"
    low, high = Settings.model_fields[name].metadata
    return f"{name} must be a number from {low.ge} to {high.le}, not {quote(str(value))}."
