"""`slukh desktop`: a tray icon, an overlay, and the first run."""
