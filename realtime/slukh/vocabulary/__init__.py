"""Reading and validating a vocabulary as the user wrote it: files, phrase templates and slots."""
