"""A vocabulary compiled to a word graph and a pronunciation lexicon: all that can be heard."""
