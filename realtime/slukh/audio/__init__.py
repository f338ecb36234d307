"""Getting audio in: microphones, files, pipes and sample rates."""
