"""Settings: the profile's values, then the user's file, then the caller's."""

import os
import re
from pathlib import Path
from typing import get_args

import platformdirs
from pydantic import ValidationError

from slukh.errors import InputError
from slukh.runtime.messages import tr
from slukh.runtime.resources import shipped
from slukh.settings.paper import PaperSettings
from slukh.settings.values import DefaultSettings, Settings
from slukh.text.files import read_text
from slukh.text.places import Place, quote, suggest
from slukh.text.yamltree import check_version, parse_yaml

FORMAT_VERSION = 1
PROFILES: dict[str, type[Settings]] = {"default": DefaultSettings, "paper": PaperSettings}
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d+$)")


def user_settings_file() -> Path:
    return platformdirs.user_config_path("slukh", appauthor=False) / "settings.yaml"


def load_settings(
    file: str | os.PathLike[str] | None = None, /, *, profile: str = "default", **values: object
) -> Settings:
    """Lay the user's settings file, or `file` in its place, and then `values` over a profile."""
    if profile not in PROFILES:
        raise InputError(
            tr(
                "there is no profile {profile}.{hint}",
                profile=quote(profile),
                hint=suggest(profile, PROFILES),
            )
        )
    kind = PROFILES[profile]
    given = _read(shipped("config") / f"{profile}.yaml")
    if file is not None or os.path.exists(user_settings_file()):  # noqa: PTH110 - never raises
        # One file serves every profile, so what belongs to another is not a mistake there.
        others = {name for other in PROFILES.values() for name in other.model_fields} - given.keys()
        stored = _read(Path(file or user_settings_file()))
        given |= {name: entry for name, entry in stored.items() if name not in others}
    given |= {name: (None, value) for name, value in values.items()}
    try:
        return kind.model_validate({name: _number(value) for name, (_, value) in given.items()})
    except ValidationError as error:
        name = str(error.errors()[0]["loc"][0])
        place, value = given[name]
        message = _complaint(profile, name, value)
        raise (place.error(message) if place else InputError(message)) from None


def _read(path: Path) -> dict[str, tuple[Place | None, object]]:
    entries = parse_yaml(read_text(path), str(path)).entries(tr("a settings file"))
    values: dict[str, tuple[Place | None, object]] = {}
    for name, (place, node) in entries.items():
        if name.lower() == "version":
            check_version(node, FORMAT_VERSION)
        else:
            values[name.lower()] = (
                place,
                node.value if isinstance(node.value, str) else tr("a list"),
            )
    return values


def _number(value: object) -> object:
    return _DECIMAL_COMMA.sub(".", value) if isinstance(value, str) else value


def _complaint(profile: str, name: str, value: object) -> str:
    fields = PROFILES[profile].model_fields
    if name not in fields:
        return tr(
            "the {profile} profile has no setting {name}.{hint}",
            profile=profile,
            name=quote(name),
            hint=suggest(name, fields),
        )
    if fields[name].annotation is bool:
        return tr("{name} must be true or false, not {value}.", name=name, value=quote(str(value)))
    if choices := get_args(fields[name].annotation):
        return tr(
            "{name} must be {choices} or {choices2}, not {value}.",
            name=name,
            choices=", ".join(choices[:-1]),
            choices2=choices[-1],
            value=quote(str(value)),
        )
    low, high = fields[name].metadata
    kind = tr("whole number") if fields[name].annotation is int else tr("number")
    return tr(
        "{name} must be a {kind} from {ge} to {le}, not {value}.",
        name=name,
        kind=kind,
        ge=low.ge,
        le=high.le,
        value=quote(str(value)),
    )
