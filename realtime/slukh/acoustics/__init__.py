"""What an utterance sounds like: phoneme evidence and the three feature systems."""
