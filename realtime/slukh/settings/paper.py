"""The names and ranges of the papers' constants; `config/paper.yaml` holds their values."""

from typing import Annotated

from pydantic import Field

from slukh.settings.values import Settings

_Count = Annotated[int, Field(ge=1, le=100_000)]
_Factor = Annotated[float, Field(ge=0, le=1_000)]
_Switch = Annotated[int, Field(ge=0, le=1)]
_Hertz = Annotated[float, Field(ge=20, le=8_000)]


class PaperSettings(Settings):
    """The settings of the `paper` profile."""

    peak_level: Annotated[float, Field(ge=1, le=1_000)]

    silence_frames: Annotated[int, Field(ge=1, le=200)]
    start_frames: _Count
    start_energy: _Factor
    start_crossings: _Factor
    start_product: _Factor
    voicing_frames: _Count
    voicing_energy: _Factor
    voicing_crossings_low: _Factor
    voicing_crossings_high: _Factor
    voicing_quotient: _Factor
    end_frames: _Count
    end_ratio: _Factor
    syllable_gap_frames: _Count
    refined_voicing_energy: _Factor
    refined_voicing_quotient: _Factor
    refined_start_energy: _Factor
    refined_start_product: _Factor
    refined_end_energy: _Factor
    refined_end_quotient: _Factor

    voice_band_low_hz: _Hertz
    voice_band_high_hz: _Hertz
    constant_share: Annotated[float, Field(ge=0, le=1)]
    pause_run: _Count
    interval_windows: _Count
    silence_run: _Count
    plosive_sum: _Count

    unvoiced_low_pass_hz: _Hertz
    unvoiced_share: _Factor
    vowel_band_low_hz: _Hertz
    vowel_band_high_hz: _Hertz
    r_depth: _Factor
    r_depth_over_level: Annotated[float, Field(ge=-1_000, le=1_000)]
    r_slope: _Factor
    r_period_change: _Factor
    r_may_be_missed: _Switch
    plosives_may_hiss: _Switch
    shortest_segment: _Count
    longest_segment: _Count
    table_columns: Annotated[int, Field(ge=2, le=200)]
    noisy_low_pass_hz: _Hertz
    noisy_ratio: _Factor
