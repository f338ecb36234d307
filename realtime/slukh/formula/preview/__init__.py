"""The local page that typesets a formula as it is spoken."""
