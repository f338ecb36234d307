"""The live console: a full-screen view of the recognizer in a terminal."""
