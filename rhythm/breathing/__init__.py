"""Breaths, from a recorded signal or from the sinus arrhythmia in the heartbeat."""
