"""The recipe for everything in `slukh/model/`; run it with `python -m training`."""

import slukh  # noqa: F401 - first, since it turns off the telemetry of onnxruntime
