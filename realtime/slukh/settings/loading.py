"""Settings: the profile's values, then the user's file, then the caller's."""

import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any, get_args

import platformdirs
from pydantic import ValidationError

from slukh.errors import InputError
from slukh.runtime.messages import bad_input, tr
from slukh.runtime.resources import shipped
from slukh.settings.paper import PaperSettings
from slukh.settings.values import DefaultSettings, Settings, range_of
from slukh.text.files import read_text
from slukh.text.places import Place, quote, suggest
from slukh.text.yamltree import check_version, parse_yaml

FORMAT_VERSION = 1
PROFILES: dict[str, type[Settings]] = {"default": DefaultSettings, "paper": PaperSettings}
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d+$)")


def user_settings_file() -> Path:
    """The path of the user's own settings, which need not exist."""
    return platformdirs.user_config_path("slukh", appauthor=False) / "settings.yaml"


def load_settings(
    file: str | os.PathLike[str] | None = None, /, *, profile: str = "default", **values: object
) -> Settings:
    """A profile's settings, overridden by the user's file (or `file`), then by `values`."""
    if profile not in PROFILES:
        raise bad_input(
            "there is no profile {profile}.{hint}",
            profile=quote(profile),
            hint=suggest(profile, PROFILES),
        )
    given = _read(shipped("config") / f"{profile}.yaml")
    if file is not None or os.path.exists(user_settings_file()):  # noqa: PTH110 - never raises
        # One file serves every profile, so what belongs to another is not a mistake there.
        others = {name for other in PROFILES.values() for name in other.model_fields} - given.keys()
        stored = _read(Path(file or user_settings_file()))
        given |= {name: entry for name, entry in stored.items() if name not in others}
    given |= {name: (None, value) for name, value in values.items()}
    try:
        return PROFILES[profile](**{name: _typed(name, *entry) for name, entry in given.items()})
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


def _typed(name: str, place: Place | None, value: object) -> Any:
    """The number that a text spells, with a point or a comma; anything else as it is.

    A folder that a file names is looked for beside that file.
    """
    if name == "text_model":
        text = os.fspath(value) if isinstance(value, os.PathLike) else value
        beside = Path(place.file).absolute().parent / str(text) if place and text else None
        return os.fspath(beside) if beside and os.path.isdir(beside) else text  # noqa: PTH112
    if isinstance(value, str):
        with suppress(ValueError):
            return float(_DECIMAL_COMMA.sub(".", value))
    return value


def _complaint(profile: str, name: str, value: object) -> str:
    """The error message for a setting that is unknown, or whose value is not allowed."""
    fields, shown = PROFILES[profile].model_fields, quote(str(value))
    if name not in fields:
        return tr(
            "the {profile} profile has no setting {name}.{hint}",
            profile=profile,
            name=quote(name),
            hint=suggest(name, fields),
        )
    kind = fields[name].annotation
    if kind is str:
        return tr("{name} must be a model's name or a folder, not {value}.", name=name, value=shown)
    if kind is bool:
        return tr("{name} must be true or false, not {value}.", name=name, value=shown)
    if choices := get_args(kind):
        return tr(
            "{name} must be {others} or {last}, not {value}.",
            name=name,
            value=shown,
            others=", ".join(choices[:-1]),
            last=choices[-1],
        )
    low, high = range_of(PROFILES[profile], name)
    return tr(
        "{name} must be a {kind} from {low} to {high}, not {value}.",
        name=name,
        kind=tr("whole number") if kind is int else tr("number"),
        low=low,
        high=high,
        value=shown,
    )
