"""The settings of the profiles, as checked values. The files in `config/` say what each means."""

from dataclasses import dataclass, fields, replace
from typing import Annotated, Any, Literal, NamedTuple, get_args

from slukh.settings.pydantic_face import PydanticFace


class Range(NamedTuple):
    low: float
    high: float


ModelName = Literal["auto", "small", "large"]
_Ratio = Annotated[float, Range(1.1, 100)]
_Beam = Annotated[float, Range(0, 10_000)]


@dataclass(frozen=True, kw_only=True)
class Settings(PydanticFace):
    """What every profile has. Make one with `load_settings`."""

    trailing_pause: Annotated[float, Range(0.2, 3)]
    longest_utterance: Annotated[float, Range(1, 20)]


@dataclass(frozen=True, kw_only=True)
class DefaultSettings(Settings):
    sensitivity: Annotated[float, Range(0, 1)]
    model: ModelName
    adapt: bool
    early_decision: bool
    thinking_pause: Annotated[float, Range(0, 5)]
    pre_roll: Annotated[float, Range(0.1, 1)]
    energy_ratio: _Ratio
    crossing_ratio: _Ratio
    efp_ratio: _Ratio
    class_beam: _Beam
    vowel_beam: _Beam
    phoneme_beam: _Beam
    template_weight: Annotated[float, Range(0, 10)]


def kinds_of(settings: type[Settings]) -> dict[str, Any]:
    return {field.name: field.type for field in fields(settings)}


def nearest_allowed(settings: Settings, **values: float) -> Settings:
    """A copy with these values, each brought into its range."""
    ranges = {name: get_args(kinds_of(type(settings))[name])[1] for name in values}
    held = {n: min(max(values[n], low), high) for n, (low, high) in ranges.items()}
    return replace(settings, **held)
