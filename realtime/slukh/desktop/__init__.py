"""Carrying out commands: keys, text, the mouse and programs."""
