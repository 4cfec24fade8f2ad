"""Readers for sampled signals, and the way from a signal to its beats."""
