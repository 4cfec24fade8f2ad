"""Heartbeats from the mean colours of a camera that a fingertip covers."""
