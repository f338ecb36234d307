"""What can be heard: a vocabulary compiled to a word graph and its sounds."""
