"""The live console. It uses only the public API."""
