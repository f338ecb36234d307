"""Settings: the profile's values, then the user's file, then the caller's."""

import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import platformdirs

from slukh.errors import InputError
from slukh.runtime.messages import tr
from slukh.runtime.resources import shipped
from slukh.settings.paper import PaperSettings
from slukh.settings.values import DefaultSettings, Settings, kinds_of
from slukh.text.files import read_text
from slukh.text.places import Place, quote, suggest
from slukh.text.yamltree import check_version, parse_yaml

FORMAT_VERSION = 1
PROFILES: dict[str, type[Settings]] = {"default": DefaultSettings, "paper": PaperSettings}
_FLAGS = dict.fromkeys(("true", "t", "yes", "y", "on", "1", "1.0"), True)
_FLAGS |= dict.fromkeys(("false", "f", "no", "n", "off", "0", "0.0"), False)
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
    given = _read(shipped("config") / f"{profile}.yaml")
    if file is not None or os.path.exists(user_settings_file()):  # noqa: PTH110 - never raises
        # One file serves every profile, so what belongs to another is not a mistake there.
        others = {name for other in PROFILES.values() for name in kinds_of(other)} - given.keys()
        stored = _read(Path(file or user_settings_file()))
        given |= {name: entry for name, entry in stored.items() if name not in others}
    given |= {name: (None, value) for name, value in values.items()}
    checked: dict[str, Any] = {}
    for name, (place, value) in given.items():
        try:
            checked[name] = _checked(profile, name, value)
        except InputError as error:
            raise (place.error(str(error)) if place else error) from None
    return PROFILES[profile](**checked)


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


def _checked(profile: str, name: str, value: Any) -> object:
    kinds, shown = kinds_of(PROFILES[profile]), quote(str(value))
    if name not in kinds:
        raise InputError(
            tr(
                "the {profile} profile has no setting {name}.{hint}",
                profile=profile,
                name=quote(name),
                hint=suggest(name, kinds),
            )
        )
    if kinds[name] is bool:
        if (flag := _FLAGS.get(str(value).lower())) is None:
            raise InputError(
                tr("{name} must be true or false, not {value}.", name=name, value=shown)
            )
        return flag
    if get_origin(kinds[name]) is Literal:
        *others, last = get_args(kinds[name])
        if value not in (*others, last):
            raise InputError(
                tr(
                    "{name} must be {others} or {last}, not {value}.",
                    name=name,
                    value=shown,
                    others=", ".join(others),
                    last=last,
                )
            )
        return value
    kind, (low, high) = get_args(kinds[name])
    with suppress(ValueError, TypeError, OverflowError):
        number = float(_DECIMAL_COMMA.sub(".", value) if isinstance(value, str) else value)
        if low <= number <= high and kind(number) == number:
            return kind(number)
    what = tr("whole number") if kind is int else tr("number")
    raise InputError(
        tr(
            "{name} must be a {kind} from {low} to {high}, not {value}.",
            name=name,
            kind=what,
            low=low,
            high=high,
            value=shown,
        )
    )
