"""Programs built on the recognizer."""
