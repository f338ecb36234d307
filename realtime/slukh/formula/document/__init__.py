"""The file of a worked solution, as Markdown or LaTeX, and its export to Word."""
