"""COM on Windows, with stand-ins for it and for sounddevice."""

import sys
from unittest.mock import MagicMock

import pytest

from slukh.audio import com
from slukh.audio.microphone import Microphone
from slukh.audio.ring import RingBuffer

S_OK, RPC_E_CHANGED_MODE = 0, 0x80010106 - 2**32


@pytest.mark.parametrize("answer", [S_OK, RPC_E_CHANGED_MODE])
def test_a_stream_is_opened_and_closed_with_com_started(monkeypatch, answer):
    system = MagicMock(**{"CoInitializeEx.return_value": answer, "default.device": [0]})
    system.query_hostapis.return_value = [{"name": "Windows WASAPI"}]
    facts = {"index": 0, "hostapi": 0, "max_input_channels": 1, "default_samplerate": 48_000}
    system.query_devices.return_value = [facts | {"name": "Микрофон"}]
    monkeypatch.setitem(sys.modules, "sounddevice", system)
    monkeypatch.setattr(com, "sys", MagicMock(platform="win32"))
    monkeypatch.setattr(com, "_ole", lambda: system)
    microphone = Microphone(None)
    system.reset_mock()

    microphone.start(RingBuffer(10, 1))
    microphone.stop()
    started, ended = "CoInitializeEx", ["CoUninitialize"] * (answer == S_OK)
    assert [name for name, *_ in system.mock_calls] == [
        *(started, "RawInputStream", "RawInputStream().start", *ended),
        *(started, "RawInputStream().close", *ended),
    ]
