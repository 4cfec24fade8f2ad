"""FIT activities: their messages, the beats in them, and the dropouts between those."""
