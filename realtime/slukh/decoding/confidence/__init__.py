"""Confidence estimation: how likely the best phrase is to be what was said."""
