"""Decoding: from phoneme evidence to a result, by search, the vote and confidence."""
