"""A worked solution: its lines, its file as Markdown or LaTeX, and its export to Word."""
