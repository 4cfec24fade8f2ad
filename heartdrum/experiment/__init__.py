"""The three minutes: their steps, and what they show of one heart."""
