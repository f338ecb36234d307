"""A formula as LaTeX, MathML or Unicode."""
