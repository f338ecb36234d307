"""Checking the microphone and the desktop."""
