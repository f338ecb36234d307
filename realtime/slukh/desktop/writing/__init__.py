"""Dictation at the desktop: writing into the focused field, and correcting what is there."""
