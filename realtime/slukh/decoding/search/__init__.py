"""The search for the phrases that best explain the phoneme posteriors: Viterbi and its kin."""
