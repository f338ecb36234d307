"""Free text: the transcribers, and the checking of what they write."""
