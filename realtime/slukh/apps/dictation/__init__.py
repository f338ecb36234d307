"""`slukh dictate`: formula dictation joined to a microphone, the terminal and the page."""
