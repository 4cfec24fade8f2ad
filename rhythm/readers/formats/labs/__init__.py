"""What laboratory recorders and their programs write."""
