"""Keeps onnxruntime from contacting Microsoft, and from storing a device id."""

import os
import sys

# It is read once, as onnxruntime is imported; `disable_telemetry_events` comes too late.
SWITCH = "ORT_DISABLE_TELEMETRY"
came_too_late = "onnxruntime" in sys.modules and os.environ.get(SWITCH) != "1"


def forbid_telemetry() -> None:
    """Turn onnxruntime's telemetry off. This works only before onnxruntime is imported."""
    os.environ[SWITCH] = "1"
