"""Learning a speaker's voice from recordings of known texts."""
