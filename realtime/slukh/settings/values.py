"""The settings of the profiles, as checked values. The files in `config/` say what each means."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

ModelName = Literal["auto", "small", "large"]
_Ratio = Annotated[float, Field(ge=1.1, le=100)]
_Beam = Annotated[float, Field(ge=0, le=10_000)]


class Settings(BaseModel):
    """What every profile has. Make one with `load_settings`."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    trailing_pause: Annotated[float, Field(ge=0.2, le=3)]
    longest_utterance: Annotated[float, Field(ge=1, le=20)]


class DefaultSettings(Settings):
    sensitivity: Annotated[float, Field(ge=0, le=1)]
    model: ModelName
    adapt: bool
    early_decision: bool
    thinking_pause: Annotated[float, Field(ge=0, le=5)]
    pre_roll: Annotated[float, Field(ge=0.1, le=1)]
    energy_ratio: _Ratio
    crossing_ratio: _Ratio
    efp_ratio: _Ratio
    class_beam: _Beam
    vowel_beam: _Beam
    phoneme_beam: _Beam
    template_weight: Annotated[float, Field(ge=0, le=10)]


def nearest_allowed(settings: Settings, **values: float) -> Settings:
    """A copy with these values, each brought into its range."""
    ranges = {name: type(settings).model_fields[name].metadata for name in values}
    held = {n: min(max(values[n], low.ge), high.le) for n, (low, high) in ranges.items()}
    return settings.model_copy(update=held)
