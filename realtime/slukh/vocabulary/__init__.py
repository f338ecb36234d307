"""What the user wrote: files, phrase templates and slots."""
