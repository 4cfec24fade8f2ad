"""From sampled channels, out of any file, to a recording."""
