"""The names and ranges of the settings. The files in `config/` hold and explain their values."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict, Field

from slukh.runtime.resources import shipped

ModelName = Literal["auto", "small", "large"]
_Ratio = Annotated[float, Field(ge=1.1, le=100)]
_Beam = Annotated[float, Field(ge=0, le=10_000)]
_Model = TypeVar("_Model", bound=type[BaseModel])


def _also_a_dataclass(model: _Model) -> _Model:
    """Let `dataclasses.replace` and `asdict` take a model, since one release had dataclasses."""
    dataclass(model, init=False, repr=False, eq=False, kw_only=True)
    return model


def _added_later(name: str) -> Any:
    """A field that older dumps and programs leave out, and which then has its shipped value."""
    path = shipped("config") / "default.yaml"
    return Field(default_factory=lambda: yaml.safe_load(path.read_bytes())[name])


@_also_a_dataclass
class Settings(BaseModel):
    """The settings of every profile, as a frozen pydantic model. `load_settings` makes one."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    trailing_pause: Annotated[float, Field(ge=0.2, le=3)]
    longest_utterance: Annotated[float, Field(ge=1, le=20)]

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        super().__pydantic_init_subclass__(**options)
        _also_a_dataclass(cls)

    def __setstate__(self, state: dict[Any, Any]) -> None:
        """Unpickle any release's settings: a model's state, or a dataclass's bare values."""
        stored = state if "__dict__" in state else {"__dict__": state}
        whole = self.model_construct(**stored["__dict__"]).__getstate__()
        super().__setstate__(whole | stored | {"__dict__": whole["__dict__"]})


class DefaultSettings(Settings):
    """The settings of the `default` profile."""

    sensitivity: Annotated[float, Field(ge=0, le=1)]
    model: ModelName = _added_later("model")
    text_model: Annotated[str, Field(min_length=1, max_length=1_000)] = _added_later("text_model")
    adapt: bool = _added_later("adapt")
    early_decision: bool
    thinking_pause: Annotated[float, Field(ge=0, le=5)] = _added_later("thinking_pause")
    pre_roll: Annotated[float, Field(ge=0.1, le=1)]
    energy_ratio: _Ratio
    crossing_ratio: _Ratio
    efp_ratio: _Ratio
    class_beam: _Beam
    vowel_beam: _Beam
    phoneme_beam: _Beam
    template_weight: Annotated[float, Field(ge=0, le=10)]


def range_of(profile: type[Settings], name: str) -> tuple[float, float]:
    """The lowest and the highest value of a numeric setting."""
    low, high = profile.model_fields[name].metadata
    return low.ge, high.le


def nearest_allowed(settings: Settings, **values: float) -> Settings:
    """A copy with these values, each brought into its range."""
    ranges = {name: range_of(type(settings), name) for name in values}
    held = {name: min(max(values[name], low), high) for name, (low, high) in ranges.items()}
    return settings.model_copy(update=held)
