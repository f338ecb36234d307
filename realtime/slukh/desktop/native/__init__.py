"""Keys and the mouse through pynput: what Windows and macOS share, and the back end for macOS."""
