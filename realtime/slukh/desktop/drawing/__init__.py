"""What Slukh draws over other windows. All of it but `pictures` needs the extra `desktop`."""
