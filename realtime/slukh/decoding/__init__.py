"""From evidence to a verdict: pruning, search, the vote and confidence."""
