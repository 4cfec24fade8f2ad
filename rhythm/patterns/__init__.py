"""Rhythm patterns: symbols, Derler classes and their statistics (Bettermann et al.)."""
