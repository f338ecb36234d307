"""Finding where an utterance starts and ends."""
