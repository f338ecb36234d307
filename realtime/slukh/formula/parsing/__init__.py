"""From words to the fair readings of a formula, the likeliest first."""
