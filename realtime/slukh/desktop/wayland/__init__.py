"""The back end for Wayland, and the tools that it works through."""
