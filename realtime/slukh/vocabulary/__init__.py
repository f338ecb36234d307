"""What may be said: files, phrases and the word graph."""
