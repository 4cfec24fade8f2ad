"""Lessons: their texts, and the live demonstration in each."""
