"""What a command does, as data. Only `desktop` carries it out."""
