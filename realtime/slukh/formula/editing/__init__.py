"""The lines and the formula being dictated, and what the editing phrases do to them."""
