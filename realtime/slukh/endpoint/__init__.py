"""Endpointing: voice activity detection (VAD), and where an utterance starts and ends."""
