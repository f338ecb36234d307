"""The errors that Slukh raises. Each message names the cause and the remedy."""


class SlukhError(Exception):
    """The base of every error that Slukh raises on purpose."""


class InputError(SlukhError, ValueError):
    """A vocabulary, a setting or some audio cannot be used as it was given."""


class DeviceError(SlukhError):
    """The microphone or the sound system is not available."""
