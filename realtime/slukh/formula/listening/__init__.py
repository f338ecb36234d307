"""From sound to words: the language model, its network, and the choice among hypotheses."""
