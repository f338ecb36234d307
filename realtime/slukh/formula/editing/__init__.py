"""The formula being dictated, and what the editing phrases do to it."""
