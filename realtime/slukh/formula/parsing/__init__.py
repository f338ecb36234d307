"""From words to every formula that the grammar lets them mean."""
