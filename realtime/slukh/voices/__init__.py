"""Speaker models: enrolled voices, their storage, and speaker adaptation."""
