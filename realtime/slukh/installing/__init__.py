"""Builds the large model on the user's machine, from Whisper's weights and our adapters."""
