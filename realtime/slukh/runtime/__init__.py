"""What the package stands on: its own files, and the libraries that compile and infer."""
