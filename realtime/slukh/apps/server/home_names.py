"""The names by which Assist knows an entity, from what Home Assistant's API says of it."""

import re
from collections.abc import Mapping
from typing import Any

from slukh.vocabulary.home import Thing

# From this release of Core, Assist matches only the aliases, among which null is the entity's name.
ALIASES_ALONE_FROM = (2026, 4)


def matches_aliases_alone(version: object) -> bool:
    """Whether a Core of this version, such as 2026.12.2, leaves out a name that is no alias."""
    numbers = re.match(r"(\d{4})\.(\d\d?)", str(version))
    return bool(numbers and (int(numbers[1]), int(numbers[2])) >= ALIASES_ALONE_FROM)


def entity(
    entity_id: str, attributes: Any, entry: Any, devices: Mapping[str, Any], *, aliases_alone: bool
) -> Thing | None:
    """An entity with its names; None if it has none. `entry` is its registry's, or None."""
    domain, _, own = entity_id.partition(".")
    shown = str(attributes.get("friendly_name") or own.replace("_", " "))
    aliases = (entry or {}).get("aliases") or ()
    if not entry or not (aliases_alone or None in aliases):
        names = [shown, *texts(aliases)]
    else:
        computed = _computed_name(entry, devices) if "next_name_part" in entry else shown
        names = [computed if alias is None else alias for alias in aliases]
    kept = [
        *dict.fromkeys(name.strip() for name in names if isinstance(name, str) and name.strip())
    ]
    device_class = str(attributes.get("device_class") or "")
    return Thing(kept[0], tuple(kept[1:]), domain, device_class) if kept else None


def place(entry: Any) -> Thing:
    """An area or a floor."""
    return Thing(str(entry["name"]), texts(entry.get("aliases")))


def texts(items: Any) -> tuple[str, ...]:
    """The distinct non-empty strings of a list, sorted, since Home Assistant keeps them in sets."""
    return tuple(sorted({item.strip() for item in items or () if isinstance(item, str)} - {""}))


def _computed_name(entry: Any, devices: Mapping[str, Any]) -> str:
    """The entity's own name, after those of its devices unless it has an area of its own."""
    owners = []
    if entry["next_name_part"] == "device" and (device := devices.get(entry["device_id"])):
        is_part = device.get("next_name_part") == "parent_device"
        owners = [devices.get(device.get("parent_device_id")) if is_part else None, device]
    own = entry.get("original_name") if entry.get("name") is None else entry["name"]
    parts = (*(one.get("name_by_user") or one.get("name") for one in owners if one), own)
    return " ".join(str(part) for part in parts if part)
