"""The back ends for Microsoft Windows."""
