"""Timing and validation commands."""
