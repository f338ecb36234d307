"""Scoring recognition on recordings whose text is known, for users and for the benchmarks."""
