"""A live class: its phones, its plan and what they show together. Held in memory only."""
