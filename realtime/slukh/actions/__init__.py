"""What a command does, as data. Only `apps.desktop` carries it out."""
