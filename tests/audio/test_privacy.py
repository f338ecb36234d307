from unittest.mock import MagicMock

import numpy as np
import pytest

from slukh import DeviceError
from slukh.apps.doctor.checkup import judge_audio
from slukh.audio import microphone, privacy

CONSENT = r"Software\Microsoft\Windows\CurrentVersion\CapabilityAccessManager\ConsentStore"


@pytest.mark.parametrize("value", ["Allow", "Deny"])
@pytest.mark.parametrize(
    ("hive", "key"),
    [("HKLM", "microphone"), ("HKCU", "microphone"), ("HKCU", r"microphone\NonPackaged")],
)
def test_silence_and_a_missing_microphone_are_put_down_to_windows_only_if_it_forbids(
    registry, monkeypatch, hive, key, value
):
    monkeypatch.setattr(privacy, "sys", MagicMock(platform="win32"))
    monkeypatch.setattr(microphone, "_sounddevice", MagicMock())
    registry.values[hive, rf"{CONSENT}\{key}", "Value"] = value
    [finding] = judge_audio(np.zeros(16_000, np.float32), 16_000)
    with pytest.raises(DeviceError) as failure:
        microphone.input_devices()
    assert ["Privacy" in text for text in (finding.text, str(failure.value))] == [
        value == "Deny"
    ] * 2
