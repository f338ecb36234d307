"""The papers' marks on a whole recording, and their picture."""
