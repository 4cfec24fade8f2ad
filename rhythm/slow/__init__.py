"""Slow waves: the correlogram and the methods of the 0.15 Hz rhythm paper."""
