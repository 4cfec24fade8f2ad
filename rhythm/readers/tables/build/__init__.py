"""From the chosen candidate to a recording."""
