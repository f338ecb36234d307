"""Acoustics: spectra, the encoder's phoneme evidence, and the three feature systems."""
