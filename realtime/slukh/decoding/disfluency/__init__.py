"""Speech that is not one fluent phrase: hesitation, fillers, pauses, chains and other talk."""
