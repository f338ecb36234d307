"""The errors that Slukh raises. Each message names the cause and the remedy."""


class SlukhError(Exception):
    """The base of every error that Slukh raises on purpose."""


class InputError(SlukhError, ValueError):
    """A vocabulary, a setting or some audio cannot be used as it was given."""


class DeviceError(SlukhError):
    """The microphone or the sound system is not available."""


def cause_of(error: Exception) -> str:
    """The first line of another library's error, with no full stop; its class if it has none."""
    return str(error).strip().partition("\n")[0].rstrip(".") or type(error).__name__
