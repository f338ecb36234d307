"""Settings: their names and ranges, and where their values come from."""
