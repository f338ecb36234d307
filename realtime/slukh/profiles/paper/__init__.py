"""The published method, one module for each paper or part of one. docs/papers.md is the map."""
