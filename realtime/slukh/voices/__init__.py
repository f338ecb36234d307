"""What is known of a voice, and how it is stored."""
