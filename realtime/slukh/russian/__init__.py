"""How Russian spelling sounds."""
