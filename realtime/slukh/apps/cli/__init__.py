"""The `slukh` command."""
