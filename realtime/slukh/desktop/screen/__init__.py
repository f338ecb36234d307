"""What is on the screen: programs, windows, and the labels in them."""
