"""The back ends for Windows and macOS."""
