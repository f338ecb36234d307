"""Enrolment, and stored speaker profiles."""
