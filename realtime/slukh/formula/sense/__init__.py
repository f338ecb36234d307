"""Which reading makes sense: what is true, what is known, and which letters are capitals."""
