"""Formula dictation: from spoken words to an expression tree, and on to LaTeX."""
