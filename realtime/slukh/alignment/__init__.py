"""Forced alignment of a known phrase, and the files that hold labels."""
