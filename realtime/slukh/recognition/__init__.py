"""From audio to events: the recognizer, turn-taking, the dialog and live listening."""
