"""A profile is a choice of stages: `default`, or the `paper` method as published."""
