"""The recipe for everything in `slukh/model/`; run it with `python -m training`."""
