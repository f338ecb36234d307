"""What the commands print: events, scores, notices, meters and prompts."""
