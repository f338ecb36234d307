"""From a stream of audio to events: the recognizer, what it attends to, and live listening."""
